"""The muscles that the product knows by name."""

from difflib import get_close_matches

from myophony.errors import MyophonyError

# Group names such as `gastrocnemius` serve labs that do not say which head they recorded.
LEG_MUSCLES = (
    "iliopsoas",
    "gluteus_maximus",
    "gluteus_medius",
    "tensor_fasciae_latae",
    "adductor_longus",
    "adductor_magnus",
    "gracilis",
    "sartorius",
    "rectus_femoris",
    "vastus_lateralis",
    "vastus_medialis",
    "vastus_intermedius",
    "vastus",
    "biceps_femoris",
    "semitendinosus",
    "semimembranosus",
    "hamstrings",
    "tibialis_anterior",
    "peroneus_longus",
    "peroneus_brevis",
    "gastrocnemius_medialis",
    "gastrocnemius_lateralis",
    "gastrocnemius",
    "soleus",
)
ARM_MUSCLES = (
    "deltoid_anterior",
    "deltoid_medial",
    "deltoid_posterior",
    "biceps_brachii",
    "triceps_brachii_long",
    "triceps_brachii_lateral",
    "triceps_brachii",
    "brachioradialis",
    "flexor_carpi_radialis",
    "extensor_carpi_ulnaris",
)
MUSCLES = LEG_MUSCLES + ARM_MUSCLES


def check_muscle(name: str) -> str:
    """Return the product's name for a muscle, or say which known names come close."""
    if name in MUSCLES:
        return name
    close = get_close_matches(name.lower(), MUSCLES, n=3)
    hint = f"Did you mean {' or '.join(close)}?" if close else f"Known: {', '.join(MUSCLES)}."
    raise MyophonyError(f"Unknown muscle {name!r}. {hint}", "unknown_muscle")

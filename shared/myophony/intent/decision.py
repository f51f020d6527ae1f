"""What a decoder says."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

REST = "rest"


@dataclass(frozen=True, slots=True)
class Decision:
    """Times are on the stream's clock; `time_s` is that of the newest sample used.

    `label` is None when the decoder is unsure. `confidence` is the highest of `probabilities`,
    or 0 when the signal is lost or unlike any that the model was trained on.
    """

    time_s: float
    onset_s: float | None
    label: str | None
    confidence: float
    probabilities: dict[str, float]

    @classmethod
    def weigh(
        cls,
        time_s: float,
        onset_s: float | None,
        probabilities: Mapping[str, float],
        least_confidence: float,
        *,
        trusted: bool = True,
    ) -> Self:
        rounded = {label: round(float(share), 6) for label, share in probabilities.items()}
        likeliest = max(rounded, key=rounded.__getitem__)
        confidence = rounded[likeliest] if trusted else 0.0
        label = likeliest if trusted and confidence >= least_confidence else None
        return cls(time_s, onset_s, label, confidence, rounded)

    @property
    def likeliest(self) -> str:
        """The best guess, sure or not."""
        return max(self.probabilities, key=self.probabilities.__getitem__)

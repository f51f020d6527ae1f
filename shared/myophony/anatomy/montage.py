"""A montage says which channel lies on which muscle and side."""

from collections.abc import Sequence
from dataclasses import replace

from myophony.anatomy.muscles import check_muscle
from myophony.errors import MyophonyError
from myophony.files import Model
from myophony.signals import Channel, Kind, Side


class Placement(Model):
    """One line of a montage. `channel` is a label; `kind` is `emg` when a muscle is named."""

    channel: str
    muscle: str | None = None
    side: Side | None = None
    kind: Kind | None = None


Montage = tuple[Placement, ...]


def apply_montage(montage: Montage, channels: Sequence[Channel]) -> tuple[Channel, ...]:
    """Describe the channels as the montage says. Those it leaves out stay as they are."""
    placed = {channel.label: channel for channel in channels}
    for placement in montage:
        if placement.channel not in placed:
            raise MyophonyError(
                f"The montage names channel {placement.channel!r}, "
                f"but the channels are {', '.join(placed)}.",
                "montage_mismatch",
            )
        channel = placed[placement.channel]
        muscle = placement.muscle and check_muscle(placement.muscle)
        kind = placement.kind or ("emg" if muscle else channel.kind)
        placed[channel.label] = replace(channel, kind=kind, muscle=muscle, side=placement.side)
    return tuple(placed.values())

"""What live synergies need from a calibration walk."""

from typing import Self

import numpy as np
from pydantic import Field, model_validator

from myophony.dsp.presets import Preset
from myophony.errors import Notice
from myophony.files import Model
from myophony.gait import StrideModel
from myophony.signals import Floats, Side
from myophony.synergy.ratios import Axes
from myophony.synergy.reference import POINTS, LimbProfile, Reference


class LimbModel(Model):
    """One limb: the `labels` of its channels, and its own mean stride in causal envelopes.

    `axes` has logarithmic ratios, and is None for a limb with one muscle.
    """

    timed_by: Side | None
    labels: tuple[str, ...]
    profile: LimbProfile
    axes: Axes | None

    @model_validator(mode="after")
    def _check_parts(self) -> Self:
        peaks = [muscle.peak for muscle in self.profile.muscles]
        if len(self.labels) != len(peaks) or None in peaks:
            raise ValueError("each muscle needs a label and a peak")
        pairing = self.axes.pairing if self.axes else None
        if pairing and (pairing.muscles != self.profile.names or not pairing.logarithmic):
            raise ValueError("the axes must be logarithmic, and over the profile's muscles")
        return self


class WalkingModel(Model):
    """`preset` is None if the source gives envelopes already, which gain no lag."""

    preset: Preset | None
    strides: StrideModel | None
    limbs: tuple[LimbModel, ...] = Field(min_length=1)
    notices: tuple[Notice, ...] = ()

    def target(self, limb: LimbModel, reference: Reference | None) -> LimbProfile:
        """What the limb's causal envelopes would show if it walked like the reference.

        A muscle that the reference lacks keeps its profile from the calibration walk.
        """
        own = limb.profile
        if not (wanted := reference and reference.limb_for(own)):
            return own
        mean = _smoothed(wanted.mean, self.preset, own.stride_s)
        spread = _smoothed(wanted.spread, self.preset, own.stride_s)
        peaks = np.maximum(mean.max(axis=0), np.finfo(float).tiny)
        wanted = wanted.with_curves(mean / peaks, spread / peaks)
        wanted = wanted.aligned_to(own.select(wanted.names))
        given = dict(zip(wanted.names, wanted.muscles, strict=True))
        return own.model_copy(update={"muscles": tuple(given.get(m.name, m) for m in own.muscles)})

    def score_loops(self, reference: Reference | None = None) -> dict[str, list[list[float]]]:
        """For `left`, `right` or `both`: the target's ratio scores, points x components."""
        return {
            limb.profile.side or "both": (
                limb.axes.ratio_scores(self.target(limb, reference).mean)[:, : shown(limb.axes)[0]]
                .round(3)
                .tolist()
            )
            for limb in self.limbs
            if limb.axes
        }


def shown(axes: Axes) -> tuple[int, int]:
    """How many ratio and activity components are published: two at least, to draw a loop."""
    fewest = min(2, len(axes.pairing.pairs))
    return max(axes.ratio.rank, fewest), max(axes.activity.rank, fewest)


def _smoothed(curves: Floats, preset: Preset | None, stride_s: float) -> Floats:
    """A repeating cycle after the preset's causal smoothing, which blunts and delays it."""
    if preset is None:
        return curves
    turns = np.arange(POINTS // 2 + 1) * preset.smoothing_s / stride_s
    if preset.smoothing == "window":
        response = np.sinc(turns) * np.exp(-1j * np.pi * turns)
    else:
        response = 1 / (1 + 2j * np.pi * turns)
    return np.fft.irfft(np.fft.rfft(curves, axis=0) * response[:, np.newaxis], POINTS, axis=0)

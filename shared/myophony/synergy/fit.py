"""Fitting the live model to a calibration walk."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from myophony.dsp.presets import Preset
from myophony.errors import MyophonyError, Notice
from myophony.gait import StrideModel, find_strides, train_stride_model
from myophony.signals import Block
from myophony.synergy.cycles import Cycles, Trial, gather_cycles
from myophony.synergy.model import LimbModel, WalkingModel
from myophony.synergy.pairs import Pair, find_pairs
from myophony.synergy.ratios import LEAST_PAIRS, fit_axes

STEADY_STRIDES = 10  # fewer give too rough an idea of how much strides vary


def fit_walking_model(
    trials: Sequence[Block], preset: Preset, *, pairs: Sequence[Pair] = (), smoothed: bool = True
) -> WalkingModel:
    """Fit to causal envelopes made with `preset`, with their contact channels and events.

    Give `smoothed=False` if the source held envelopes already, which the preset left alone.
    """
    lag_s = envelope_lag_s(preset) if smoothed else 0.0
    found = [Trial(trial, find_strides(trial, lag_s=lag_s)) for trial in trials]
    if not any(trial.strides.strides for trial in found):
        raise MyophonyError(
            "No strides were found in the calibration walk, so synergies cannot be followed. "
            "Record about 20 s of steady walking.",
            "too_few_strides",
        )
    gathered, notices = gather_cycles(found)
    if not (walking := [cycles for cycles in gathered if cycles.repeating]):
        raise MyophonyError(
            "No channel has a usable signal during the strides of the calibration walk. "
            "Check the sensors and calibrate again.",
            "no_usable_channels",
        )
    notices += [notice for cycles in walking for notice in _notices(cycles, pairs)]
    return WalkingModel(
        preset=preset if smoothed else None,
        strides=_stride_model(trials, lag_s, notices),
        limbs=tuple(_fit_limb(cycles, pairs) for cycles in walking),
        notices=tuple(dict.fromkeys(notices)),
    )


def envelope_lag_s(preset: Preset) -> float:
    return preset.smoothing_s / (2 if preset.smoothing == "window" else 1)


def _stride_model(
    trials: Sequence[Block], lag_s: float, notices: list[Notice]
) -> StrideModel | None:
    try:
        return train_stride_model(trials, lag_s=lag_s)
    except MyophonyError as error:
        notices.append(Notice(error.code, str(error)))
        return None


def _fit_limb(cycles: Cycles, wanted: Sequence[Pair]) -> LimbModel:
    profile = cycles.profile()
    pairs = find_pairs(cycles.names, wanted)[0]
    if len(pairs) < LEAST_PAIRS:
        # A chain of logarithmic ratios spans every contrast between the channels.
        pairs = tuple(Pair(agonist=a, antagonist=b) for a, b in pairwise(cycles.names))
    return LimbModel(
        timed_by=cycles.limb.timed_by,
        labels=tuple(channel.label for channel in cycles.limb.channels),
        profile=profile,
        axes=fit_axes(profile.mean, cycles.names, pairs, logarithmic=True) if pairs else None,
    )


def _notices(cycles: Cycles, wanted: Sequence[Pair]) -> Iterator[Notice]:
    where = f" on the {cycles.limb.side}" if cycles.limb.side else ""
    if len(cycles.names) == 1:
        message = f"Synergies need two muscles or more, and there is one{where}. Add a sensor."
        yield Notice("too_few_muscles", message)
    elif len(find_pairs(cycles.names, wanted)[0]) < LEAST_PAIRS:
        yield Notice(
            "too_few_pairs",
            f"Too few opposing muscles are known{where}, so live synergies compare each channel "
            "with the next. Name the muscles with a montage to use the published pairs.",
        )
    if len(cycles.strides) < STEADY_STRIDES:
        yield Notice(
            "few_strides",
            f"The calibration walk has fewer than {STEADY_STRIDES} strides, so ordinary strides "
            "may count as deviations. Record about 20 s of walking.",
        )

"""Simulated trials, for trying the decoders with no recording."""

from collections.abc import Iterator

from myophony.intent.trials import LabelledTrial
from myophony.simulation.mover import Mover
from myophony.simulation.tasks import MovementsSpec


def simulated_trials(spec: MovementsSpec, count: int) -> Iterator[LabelledTrial]:
    """The first `count` trials of a simulated person, cut from one stream."""
    mover, rows_read = Mover(spec), 0
    for trial in range(count):
        block = mover.read(round((trial + 1) * spec.trial_s * spec.rate_hz) - rows_read)
        rows_read = block.end_index
        yield LabelledTrial(f"{trial + 1:03d}_{spec.movement(trial)}", spec.movement(trial), block)

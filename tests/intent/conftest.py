import pytest

from myophony.intent.model import IntentSettings
from myophony.intent.simulated import simulated_trials
from myophony.intent.training import train
from myophony.simulation.tasks import MOVEMENTS, MovementsSpec


@pytest.fixture(scope="session")
def taught():
    """For each method, ten trials of each movement of one simulated person."""
    return {
        task: list(simulated_trials(MovementsSpec(task=task), 10 * len(movements)))
        for task, movements in MOVEMENTS.items()
    }


@pytest.fixture(scope="session")
def trained(taught):
    return {task: train(trials, IntentSettings(method=task)) for task, trials in taught.items()}

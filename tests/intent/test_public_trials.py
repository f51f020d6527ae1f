from functools import partial
from pathlib import Path

import numpy as np
import pytest

from myophony.intent.evaluation import evaluate
from myophony.intent.model import IntentSettings
from myophony.intent.tables import read_trials
from myophony.intent.training import train
from myophony.recordings.read import read_recording

GESTURES = range(1, 8)


def trials_of(folder, header, rows, rate_hz=None):
    table = folder / "TRIALS.csv"
    table.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]))
    return read_trials(table, partial(read_recording, rate_hz=rate_hz))


def marked(data, folder, sitting):
    rows = [(data / f"gestures/myo/{sitting}/{number}.txt", number, 9) for number in GESTURES]
    return trials_of(folder, "file,label,marker", rows, 200)


@pytest.fixture(scope="module")
def myo_model(data, tmp_path_factory):
    return train(marked(data, tmp_path_factory.mktemp("myo"), "12345-1"), IntentSettings()).model


def test_seven_gestures_of_another_sitting(data, myo_model, tmp_path):
    tested = evaluate(myo_model, marked(data, tmp_path, "12345-2"))
    assert [channel.label for channel in myo_model.channels] == list("12345678")
    assert tested.trials == 42
    assert tested.accuracy >= 0.85


def test_the_label_column_of_a_cut_trial_changes_nothing(data, myo_model, tmp_path):
    rows = np.loadtxt(data / "gestures/myo/12345-1/7.txt", delimiter=",", dtype=int)[:2000]
    lying = np.column_stack([rows[:, :8], 3 * (rows[:, 8] > 0)])
    for name, table in {"with": rows, "without": rows[:, :8], "lying": lying}.items():
        np.savetxt(tmp_path / name, table, "%d", ",")
    trials = trials_of(tmp_path, "file,label", [("with", 7), ("without", 7), ("lying", 7)], 200)
    first, *others = (outcome.decision for outcome in evaluate(myo_model, trials).outcomes)
    assert first.label == "7"
    assert others == [first, first]


def test_whole_files_teach_with_each_repetition(data, tmp_path):
    rows = [(data / f"gestures/myo/22222-1/{number}.txt", number) for number in (1, 2)]
    training = train(trials_of(tmp_path, "file,label", rows, 200), IntentSettings())
    assert np.sum(training.validation.confusion, axis=1).tolist() == [6, 6]
    assert [notice.code for notice in training.notices] == ["repetitions"]


def test_walking_against_two_knee_exercises_of_a_new_person(data, tmp_path):
    files = [*data.glob("gait/uci_knee/*Nmar.txt"), *data.glob("modes/uci_knee/*.txt")]
    trials = trials_of(tmp_path, "file,label", [(file, file.stem[-3:]) for file in sorted(files)])
    right = 0
    for person in ("1N", "4N", "6N"):
        own = [trial for trial in trials if Path(trial.name).name.startswith(person)]
        model = train([trial for trial in trials if trial not in own], IntentSettings()).model
        right += np.trace(evaluate(model, own).confusion)
    assert right >= 7  # of 9; guessing does as well once in 120 times

import json

import pandas as pd
import pytest

from myophony.recordings.read import read_recording
from tests.motion.made import MUSCLES, times, write_leg, write_table
from tests.support.processes import assert_refused, myophony


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    folder = tmp_path_factory.mktemp("estimate")
    angles, emg = write_leg(folder)
    result = myophony(
        *("estimate", "train", "--motion", angles, "--emg", emg, "-o", folder / "model.json"),
        *("--hidden-units", 20, "--plots", folder / "fit.html", "--json"),
    )
    assert result.returncode == 0, result.stderr
    return folder, json.loads(result.stdout)


def run(folder, motion, out):
    return myophony(
        "estimate", "run", "--motion", motion, "--model", folder / "model.json", "-o", out
    )


def test_training_scores_each_muscle_beside_a_baseline_and_plots_it(trained):
    folder, scores = trained
    assert len(scores["r"]["network"]) == len(scores["r"]["linear"]) == 4
    assert scores["mean_r"]["network"] > 0.98
    assert scores["tested_s"] == pytest.approx(4.8)
    assert (folder / "fit.html").read_text("utf-8").count("<svg") == 4


def test_an_estimate_is_a_table_that_stays_labelled_in_a_report(trained, tmp_path):
    folder, out = trained[0], tmp_path / "estimate.csv"
    assert run(folder, folder / "angles.csv", out).returncode == 0
    table, true = pd.read_csv(out), pd.read_csv(folder / "emg.csv")
    assert list(table) == ["time", *(f"{muscle}_r" for muscle in MUSCLES)]
    assert (table - true).abs().mean().max() < 0.02
    assert all("estimated" in channel.flags for channel in read_recording(out).channels)
    assert myophony("analyze", out, "-o", tmp_path / "report").returncode == 0
    assert json.loads((tmp_path / "report/results.json").read_text())["estimated"]


def test_bad_input_is_refused_and_leaves_nothing(trained, tmp_path):
    folder, out = trained[0], tmp_path / "out.csv"
    late = write_table(folder / "late.csv", 500 + times(), {"hip_flexion_r": times()})
    assert_refused(run(folder, late, out), "lacks the angles knee_angle_r")
    training = ("estimate", "train", "--motion", late, "--emg", folder / "emg.csv", "-o", out)
    assert_refused(myophony(*training), "clocks do not overlap", "--offset")
    assert not list(tmp_path.iterdir())

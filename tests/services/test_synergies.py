"""Synergies, references and reports through the running services."""

import io
import zipfile

import numpy as np
import pytest

import myophony
from tests.support.stack import loudness, quick_walk


def test_live_scores_equal_offline_scores_against_the_participants_reference(stack):
    api = stack.api
    healthy = api.record(quick_walk(20, seed=3), participant="P03")
    calibration = api.calibrate(healthy["id"])
    reference = api.ok("POST", "/references", {"session": healthy["id"]})["id"]
    with stack.tap("levels") as tap:
        source = quick_walk(20, seed=3, impairment="drop_foot")
        session = api.record(source, participant="P03", calibration=calibration, design="guide")
        live = tap.samples("levels", session["id"])

    assert session["reference"] == reference
    offline = myophony.levels(
        myophony.read_recording(stack.data_dir / "sessions" / session["id"]),
        calibration=myophony.Calibration(
            **api.ok("GET", f"/calibrations/{calibration}/calibration.json")
        ),
        reference=myophony.Reference(**api.ok("GET", f"/references/{reference}/reference.json")),
    )
    assert list(live) == [channel.label for channel in offline.channels]
    np.testing.assert_allclose(np.column_stack(list(live.values())), offline.samples, atol=1e-8)
    assert np.nanmean(live["right/distance"]) > 2 * np.nanmean(live["left/distance"])
    loops = api.ok("GET", f"/calibrations/{calibration}/loops", params={"reference": reference})
    assert {side: len(loop) for side, loop in loops.items()} == {"right": 100, "left": 100}

    results = api.ok("GET", f"/sessions/{session['id']}/results.json")
    assert (results["reference"], results["simulated"]) == ("P03", True)
    assert len(results["strides"]) == pytest.approx(20 * 110 / 60, abs=4)
    archive = api.ok("GET", f"/sessions/{session['id']}/report.zip").content
    assert {"report.html", "strides.csv"} <= set(zipfile.ZipFile(io.BytesIO(archive)).namelist())


def test_a_design_that_needs_synergies_gets_them_from_the_walk_itself(stack):
    with stack.tap("voices") as tap:
        session_id = stack.api.start({"kind": "simulator", "speed": 4}, design="synergy")
        stack.api.wait_for_notice(session_id, "no_synergies")
        tap.wait_for("voices", session_id, lambda voices: loudness(voices) > 0.1, "sound")


def test_a_design_file_in_the_data_folder_can_be_chosen(stack):
    (stack.data_dir / "designs").mkdir(exist_ok=True)
    voice = '[[voices]]\nname = "shin"\nmuscles = ["tibialis_anterior"]\npitch_hz = 333'
    (stack.data_dir / "designs/shin.toml").write_text(voice)
    assert "shin" in {design["name"] for design in stack.api.ok("GET", "/catalogue")["designs"]}
    with stack.tap("voices") as tap:
        session = stack.api.record(quick_walk(1), design="shin")
        assert tap.of("voices", session["id"])[-1]["frequencies_hz"] == [333]

"""Sessions and calibrations by REST."""

import json
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from websockets.sync.client import connect

from tests.support.processes import assert_refused, free_ports, myophony
from tests.support.sound import STEADY_TONES, start_steady_chord
from tests.support.stack import SERVICES, SIMULATOR, loudness, myophony_up, quick_walk


def test_health_names_six_separate_processes(api):
    health = api.health()
    assert health["status"] == "ok"
    assert len({health["services"][name]["pid"] for name in SERVICES}) == 6


def test_one_session_at_a_time_even_when_starts_race(api):
    with ThreadPoolExecutor(6) as pool:
        starts = [pool.submit(api.post, "/sessions", json={"source": SIMULATOR}) for _ in range(6)]
    assert sorted(start.result().status_code for start in starts) == [201] + [409] * 5


def test_stop_is_safe_to_repeat(api):
    session_id = api.start(SIMULATOR)
    api.wait_for_samples(session_id, 500)
    first = api.stop(session_id)
    assert first["state"] == "finished"
    assert api.stop(session_id) == first
    assert api.ok("GET", f"/sessions/{session_id}/raw.csv").text.count("\n") == first["samples"] + 1
    assert api.patch(f"/sessions/{session_id}", json={"mute": True}).status_code == 409


def test_controls_change_the_sound_while_it_runs(stack, tmp_path):
    def after(change, condition):
        stack.api.ok("PATCH", f"/sessions/{session_id}", change)
        return tap.wait_for("voices", session_id, condition, f"the effect of {change}")

    def near(total):
        return lambda voices: loudness(voices) == pytest.approx(2 * total, abs=0.003)

    whole = sum(STEADY_TONES.values())
    with stack.tap("voices") as tap:
        session_id = start_steady_chord(stack.api, tmp_path)
        after({}, near(whole))
        after({"volume": 0.4}, near(whole / 2))
        after({"mute": True}, near(0))
        after({"mute": False, "muted": ["R_MA"]}, near((whole - STEADY_TONES[262]) / 2))
        after({"solo": ["R_TA"]}, near(STEADY_TONES[392] / 2))
        after({"design": "wide"}, lambda voices: voices["frequencies_hz"][0] == 1047)
    stack.api.ok("PATCH", f"/sessions/{session_id}", {"condition": "uphill"})
    marks = stack.api.ok("POST", f"/sessions/{session_id}/notes", {"text": "tired"})["marks"]
    assert [(mark["kind"], mark["text"]) for mark in marks] == [
        ("condition", "uphill"),
        ("note", "tired"),
    ]
    assert 0 < marks[0]["time"] <= marks[1]["time"]


def test_a_calibration_can_be_changed_live_and_used_offline(stack, tmp_path):
    api = stack.api
    walk = api.record(quick_walk())
    walking, mvc = api.calibrate(walk["id"]), api.calibrate(walk["id"], method="mvc")
    with stack.tap("session") as tap:
        session_id = api.start(SIMULATOR, calibration=walking)
        api.ok("PATCH", f"/sessions/{session_id}", {"calibration": mvc})
        tap.wait_for(
            "status", session_id, lambda s: (s["service"], s["revision"]) == ("synergy", 1)
        )
        assert tap.messages["session"][-1]["plan"]["calibration"]["method"] == "mvc"

    file = tmp_path / "calibration.json"
    file.write_text(api.get(f"/calibrations/{walking}/calibration.json").text)
    folder = stack.data_dir / "sessions" / walk["id"]
    myophony("render", folder, "-o", tmp_path / "walk.wav", "--calibration", file)
    sound = api.ok("GET", f"/sessions/{walk['id']}/audio.wav").content
    assert sound == (tmp_path / "walk.wav").read_bytes()


def test_the_websocket_carries_levels_voices_strides_quality_and_status(api):
    seen = {}
    url = api.url.replace("http", "ws") + "/api/v1/live"
    with connect(url, proxy=None) as socket:
        session_id = api.start({"kind": "simulator", "speed": 3})
        while len(seen) < 5 or not any(seen["voices"]["gains"]):
            message = json.loads(socket.recv(30))
            seen[message["type"]] = message
        socket.close_timeout = 0
    assert {seen[topic]["session"] for topic in seen if topic != "status"} == {session_id}
    assert seen["status"]["session"]["id"] == session_id
    assert len(seen["levels"]["levels"]) == len(seen["quality"]["faults"]) == 16
    assert seen["voices"]["frequencies_hz"] == [523, 392, 330, 262]
    assert seen["strides"]["end"] - seen["strides"]["start"] == pytest.approx(120 / 110, rel=0.15)

    api.stop(session_id)
    api.record(quick_walk())  # with no client: one that came at once might share the last frames
    with connect(url, proxy=None) as socket:
        assert json.loads(socket.recv(30))["type"] == "status", "Left over from the earlier client"


def refusal(api, **request):
    response = api.post("/sessions", json={"source": SIMULATOR, **request})
    assert 400 <= response.status_code < 500
    return response.json()["detail"]


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        ({"preset": "fast"}, "Unknown preset 'fast'"),
        ({"design": "../chord"}, "Unknown sound design"),
        ({"output": "radio"}, "output"),
        ({"volume": 7}, "volume"),
        ({"volumn": 1}, "volumn"),
        ({"band_hz": [450, 20]}, "lower edge"),
        ({"calibration": "nothing"}, "no calibration 'nothing'"),
        ({"montage": [{"channel": "1", "muscle": "tibialis_anteriour"}]}, "tibialis_anterior"),
        ({"montage": [{"channel": "elbow", "muscle": "soleus"}]}, "names channel 'elbow'"),
        ({"montage": "/etc/passwd"}, "Unknown montage"),
        ({"solo": ["nose"]}, "no channel 'nose'"),
        ({"source": {"kind": "replay", "recording": "nothing"}}, "no recording 'nothing'"),
        ({"source": {"kind": "replay", "recording": "../../etc"}}, "recording"),
        ({"source": {"kind": "telepathy"}}, "telepathy"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(api, request_, words):
    assert words in refusal(api, **request_)


def test_a_rate_too_low_for_the_band_is_refused(api, tmp_path):
    table = np.column_stack([np.arange(500) / 50, np.random.default_rng(0).normal(size=500)])
    np.savetxt(tmp_path / "slow.csv", table, delimiter=",", header="time,TA", comments="")
    source = {"kind": "replay", "recording": api.upload(tmp_path / "slow.csv"), "speed": 0}
    assert "50 Hz is too low" in refusal(api, source=source)
    assert api.record(source, band_hz="none")["samples"] == 500


def test_a_calibration_must_fit_the_channels_and_the_preset(api):
    calibration = api.calibrate(api.record(quick_walk(6), preset="classic")["id"])
    assert "preset classic" in refusal(api, calibration=calibration, preset="responsive")
    assert "other channels" in refusal(api, calibration=calibration, source=quick_walk(muscles=12))
    assert api.record(quick_walk(1), calibration=calibration)["preset"] == "classic"


def test_an_unreachable_trigno_fails_the_session_and_the_next_one_runs(api):
    port = free_ports(5)
    failed = api.wait_for_end(api.start({"kind": "trigno", "host": "127.0.0.1", "port": port}))
    assert failed["state"] == "failed"
    assert f"127.0.0.1:{port}" in failed["error"]
    assert api.get(f"/sessions/{failed['id']}/raw.csv").status_code == 422
    assert api.record(quick_walk(1))["samples"] == 2000


def test_what_was_stored_is_there_after_a_restart(tmp_path):
    with myophony_up(tmp_path / "data") as stack:
        walk = stack.api.record(quick_walk(6), participant="P01")
        calibration = stack.api.calibrate(walk["id"])
        running = stack.api.start(SIMULATOR, calibration=calibration)
        stack.api.wait_for_samples(running, 1000)
    ours, theirs = (tmp_path / "data/recordings" / name for name in ("cut-off", "own-folder"))
    for file in (ours / "myophony.unfinished", theirs / "walk.csv"):
        file.parent.mkdir(parents=True)
        file.touch()
    with myophony_up(tmp_path / "data") as stack:
        assert (ours.exists(), theirs.exists()) == (False, True)
        assert stack.api.session(walk["id"]) == walk
        assert stack.api.session(running)["state"] == "finished"
        assert [p["name"] for p in stack.api.ok("GET", "/participants")] == ["P01"]
        assert stack.api.record(quick_walk(1), calibration=calibration)["samples"] == 2000


def test_a_second_myophony_cannot_take_the_same_data_folder(stack):
    port = free_ports(11)
    options = ("--port", port, "--bus-port", port + 1, "--data-dir", stack.data_dir)
    assert_refused(myophony("service", "api", *options), "another Myophony is using it")


def test_a_design_file_that_breaks_while_it_plays_does_not_block_the_mute(stack):
    design = stack.data_dir / "designs/brittle.toml"
    design.parent.mkdir(exist_ok=True)
    design.write_text('[[voices]]\nname = "a"\nmuscles = ["soleus"]\npitch_hz = 200')
    session_id = stack.api.start(SIMULATOR, design="brittle")
    design.unlink()
    assert stack.api.ok("PATCH", f"/sessions/{session_id}", {"mute": True})["mute"]

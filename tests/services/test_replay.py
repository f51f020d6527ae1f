"""Recordings through five real processes."""

import numpy as np
import pytest

from tests.support import thesis
from tests.support.processes import myophony
from tests.support.stack import array_of, loudness, notice_codes, quick_walk


def raw_csv(api, session_id):
    return thesis.read_table(api.ok("GET", f"/sessions/{session_id}/raw.csv").text.splitlines())


@pytest.mark.parametrize(("speed", "preset"), [(1, "classic"), (0, "classic"), (0, "responsive")])
def test_replay_gives_the_levels_of_the_offline_command(stack, santuz, tmp_path, speed, preset):
    out = tmp_path / "levels.csv"
    done = myophony("envelope", santuz, "-o", out, "--preset", preset, "--normalise", "walking")
    assert done.returncode == 0, done.stderr
    offline, original = thesis.read_table(out), thesis.read_table(santuz)
    source = {"kind": "replay", "recording": stack.api.upload(santuz), "speed": speed}

    with stack.tap("levels") as tap:
        session = stack.api.record(source, preset=preset)
        live = tap.samples("levels", session["id"])

    assert (session["samples"], session["lost_samples"], session["dropped_blocks"]) == (7618, 0, 0)
    assert 0 < session["latency_ms"]["p50"] <= session["latency_ms"]["p99"]
    recorded = raw_csv(stack.api, session["id"])
    np.testing.assert_allclose(recorded["time"], original["time"], atol=1e-9)
    for label in list(original)[1:]:
        np.testing.assert_allclose(live[label], offline[label], atol=1e-9)
        np.testing.assert_array_equal(recorded[label], original[label])


def test_a_sessions_sound_is_what_render_writes(api, santuz, tmp_path):
    myophony("render", santuz, "-o", tmp_path / "walk.wav", "--preset", "classic")
    source = {"kind": "replay", "recording": api.upload(santuz), "speed": 0}
    session = api.record(source, preset="classic", volume=0.1)
    sound = api.ok("GET", f"/sessions/{session['id']}/audio.wav")
    assert sound.headers["content-type"] == "audio/wav"
    assert sound.content == (tmp_path / "walk.wav").read_bytes()


def test_a_long_replay_at_full_speed_loses_nothing(stack):
    with stack.tap("levels") as tap:
        session = stack.api.record(quick_walk(300, muscles=12, rate_hz=1000))
        sequences = [frame["sequence"] for frame in tap.of("levels", session["id"])]
    assert (session["samples"], session["dropped_blocks"]) == (300_000, 0)
    assert len(sequences) > 2000  # twice what a socket holds
    assert sequences == list(range(len(sequences)))


def test_an_earlier_session_replays_and_loops(api):
    first = api.record(quick_walk(3))
    again = api.start({"kind": "replay", "session": first["id"], "speed": 5, "loop": True})
    api.wait_for_samples(again, 2 * 6000)
    assert api.stop(again)["simulated"]
    once, looped = raw_csv(api, first["id"]), raw_csv(api, again)
    np.testing.assert_array_equal(
        looped["R_rectus_femoris"][:12000], np.tile(once["R_rectus_femoris"], 2)
    )
    np.testing.assert_allclose(np.diff(looped["time"]), 1 / 2000, atol=1e-8)


def test_a_c3d_replays_with_its_events(stack, data):
    recording = stack.api.upload(data / "gait/schreiber/2014001_C4_05.c3d")
    with stack.tap("raw", "voices") as tap:
        session = stack.api.record({"kind": "replay", "recording": recording, "speed": 0})
        events = [event for frame in tap.of("raw", session["id"]) for event in frame["events"]]
        assert max(map(loudness, tap.of("voices", session["id"]))) > 0.1
    assert (session["samples"], session["rate_hz"]) == (2340, 1500)
    strikes = [time for time, side, name in events if (side, name) == ("right", "heel_strike")]
    assert strikes == pytest.approx([0.05, 1.01], abs=1e-3)


def test_a_session_calibrates_itself_fades_in_and_says_so(stack):
    with stack.tap("levels") as tap:
        session_id = stack.api.start({"kind": "simulator", "speed": 3})
        stack.api.wait_for_notice(session_id, "calibrating")
        stack.api.wait_for_notice(session_id, "self_calibrated")
        session = stack.api.wait_for_samples(session_id, 8000)
        frames = tap.of("levels", session_id)
    assert "simulated" in notice_codes(session)
    loudest = np.concatenate([array_of(frame)[:, :16].max(axis=1) for frame in frames])
    times_s = np.arange(len(loudest)) / frames[0]["rate_hz"]
    assert not loudest[times_s < 3.99].any()
    assert np.all(loudest[times_s > 4] <= times_s[times_s > 4] - 3.99)
    assert loudest[times_s > 5].max() == 1

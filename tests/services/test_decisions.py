"""The intent service in running sessions. The person is simulated."""

import json
import socket
from dataclasses import asdict

import pytest
from pythonosc.osc_message import OscMessage
from websockets.sync.client import connect

import myophony
from myophony.intent.decoder import decode
from myophony.intent.model import IntentModel
from myophony.simulation.mover import Mover
from myophony.simulation.tasks import MovementsSpec
from tests.support.processes import wait_for
from tests.support.stack import SERVICES, SIMULATOR, myophony_up, quick_walk

TRAINING = MovementsSpec(duration_s=40 * 6, speed=0)
TESTING = MovementsSpec(duration_s=12 * 6, speed=0, take=1)


@pytest.fixture(scope="module")
def patch():
    with socket.socket(type=socket.SOCK_DGRAM) as listener:
        listener.bind(("127.0.0.1", 0))
        listener.settimeout(60)
        yield listener


@pytest.fixture(scope="module")
def lab(tmp_path_factory, patch):
    osc = "{}:{}".format(*patch.getsockname())
    with myophony_up(tmp_path_factory.mktemp("intent") / "data", "--osc", osc) as stack:
        yield stack


@pytest.fixture(scope="module")
def decoder(lab):
    session_id = lab.api.record(TRAINING.model_dump())["id"]
    trials = [
        {
            "session": session_id,
            "label": TRAINING.movement(n),
            "start_s": 6 * n + 1,
            "end_s": 6 * n + 6,
        }
        for n in range(40)
    ]
    return lab.api.ok("POST", "/intent-models", {"trials": trials})


def test_a_replay_gives_the_offline_decisions_soon_after_each_onset(lab, decoder):
    walk = lab.api.record(TESTING.model_dump())
    replay = {"kind": "replay", "session": walk["id"], "speed": 0}
    session = lab.api.record(replay, intent_model=decoder["id"])
    live = lab.api.ok("GET", f"/sessions/{session['id']}/decisions")

    block = myophony.read_recording(lab.data_dir / "sessions" / walk["id"]).block()
    assert live == [asdict(one) for one in decode(IntentModel(**decoder["model"]), block)]
    assert [one["label"] for one in live] == [TESTING.movement(n) for n in range(12)]
    for trial, decision in enumerate(live):
        assert 0 < decision["time_s"] - Mover(TESTING).onset_s(trial) <= 0.35


def test_decisions_go_out_by_websocket_and_osc_and_sound_a_cue(lab, decoder, patch):
    url = f"{lab.api.url.replace('http', 'ws')}/api/v1/live?topics=decisions"
    source = {"kind": "movements", "movements": ["left"], "take": 2, "speed": 2}
    with connect(url, proxy=None) as live, lab.tap("voices") as tap:
        session_id = lab.api.start(source, cue=True)
        lab.api.wait_for_samples(session_id, 1)
        lab.api.ok("PATCH", f"/sessions/{session_id}", {"intent_model": decoder["id"]})
        while (message := OscMessage(patch.recv(4096))).address != "/myophony/decision":
            pass
        wait_for(lambda: json.loads(live.recv(30))["label"] == "left", "a decision")
        tap.wait_for(
            "voices", session_id, lambda voices: voices["amplitudes"][-1][0] > 0.1, "a cue"
        )
        lab.api.stop(session_id)
    assert message.params[0] in (*decoder["model"]["labels"], "")


def test_a_model_of_other_channels_is_refused(lab, decoder):
    response = lab.api.post("/sessions", json={"source": SIMULATOR, "intent_model": decoder["id"]})
    assert response.status_code == 422
    assert "model" in response.json()["detail"]


def test_the_other_five_work_without_it(tmp_path):
    five = SERVICES[:5]
    with myophony_up(tmp_path / "data", "--only", ",".join(five), awaited=five) as stack:
        assert set(stack.api.health()["services"]) == set(five)
        assert stack.api.record(quick_walk(2))["samples"] == 4000

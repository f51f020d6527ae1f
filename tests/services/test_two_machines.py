"""Acquire on the Trigno's PC, the rest elsewhere: two networks, two disks and two clocks."""

import shutil
from contextlib import ExitStack

import numpy as np

from tests.support import thesis
from tests.support.namespaces import inside, ip, two_machines
from tests.support.processes import MYOPHONY, free_ports, myophony, running
from tests.support.stack import Api, myophony_up
from tests.support.trigno import emulated, numbered, spec_of

MAIN, PC = "192.0.2.1", "192.0.2.2"


def test_a_session_crosses_two_machines_and_survives_a_pulled_cable(tmp_path):
    main_dir, pc_dir, port = tmp_path / "main", tmp_path / "pc", free_ports(11)
    myophony("keys", "bus", "--data-dir", main_dir)
    shutil.copytree(main_dir / "keys", pc_dir / "keys")
    token = myophony("keys", "token", "--data-dir", main_dir).stdout.strip()
    headers = {"Authorization": f"Bearer {token}"}

    with two_machines(MAIN, PC) as (main, pc), ExitStack() as stack:
        with inside(pc):
            trigno = stack.enter_context(emulated(numbered()))
            an_hour_ahead = ("unshare", "--time", "--monotonic", "3600")
            options = ("--only", "acquire", "--peer", MAIN, "--bus-port", port + 1)
            command = [*an_hour_ahead, *MYOPHONY, "up", *options, "--data-dir", pc_dir]
            stack.enter_context(running(command))
        stack.enter_context(inside(main))
        options = ("--only", "api,dsp,synergy,sonify,intent", "--peer", PC, "--host", "0.0.0.0")
        api = stack.enter_context(myophony_up(main_dir, *options, port=port, headers=headers)).api
        with inside(pc), Api(port, MAIN) as from_the_pc:
            assert from_the_pc.get("/health").status_code == 401
            assert from_the_pc.get("/health", headers=headers).json()["status"] == "ok"

        session_id = api.start(spec_of(trigno).model_dump())
        latency_ms = api.wait_for_samples(session_id, 4000)["latency_ms"]["p50"]
        assert 0.02 < latency_ms < 60_000  # neither an hour, nor less than nothing
        ip("-n", pc, "link", "set", "cable", "down")
        api.wait_for_notice(session_id, "service_down")
        ip("-n", pc, "link", "set", "cable", "up")
        api.wait_for_samples(session_id, 2000)
        session = api.stop(session_id)

        raw = thesis.read_table(api.ok("GET", f"/sessions/{session_id}/raw.csv").text.splitlines())
        assert (session["state"], session["lost_samples"]) == ("finished", 0)
        expected = np.resize(numbered().samples[:, 0], session["samples"])
        np.testing.assert_allclose(list(raw.values())[1], expected, rtol=1e-6)

        assert (pc_dir / "sessions" / session_id).exists()
        api.ok("DELETE", f"/sessions/{session_id}")
        assert not (pc_dir / "sessions" / session_id).exists()

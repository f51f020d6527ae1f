"""What leaves the browser, over plain HTTP under a LAN name, recorded from a sound server."""

import numpy as np
import psutil
import pytest
from playwright.sync_api import expect

from tests.support.audio_servers import pulse_audio
from tests.support.browser import LAN_HOST, chromium, opened
from tests.support.processes import wait_for
from tests.support.sound import (
    STEADY_TONES,
    amplitude,
    clicks,
    holds_tones,
    is_silent,
    start_steady_chord,
)


@pytest.fixture(scope="module")
def speakers():
    with pulse_audio() as pulse, pulse.running():
        yield pulse


@pytest.fixture(scope="module")
def browser(speakers):
    with chromium(speakers.env) as started:
        yield started


@pytest.fixture
def console(browser, api, lab):
    with opened(browser, f"http://{LAN_HOST}:{lab.port}") as page:
        yield page


def test_one_click_plays_the_simulator(console, speakers):
    console.press("Hear the simulator")
    wait_for(lambda: not is_silent(speakers.record(0.5)), "sound", 90)
    expect(console.page.locator(".visit")).to_contain_text("Simulated")


def test_plays_the_tones_and_falls_silent_when_they_stop(console, api, lab, speakers, tmp_path):
    def hear(condition, what):
        wait_for(lambda: condition(speakers.record(0.5)), what, 90)

    def is_chord(sound):
        return all(holds_tones(ear, STEADY_TONES) for ear in sound.T)

    assert console.page.evaluate("isSecureContext") is False
    session_id = start_steady_chord(api, tmp_path)
    console.press("Turn the sound on")
    hear(is_chord, "the chord")
    console.page.keyboard.press("Space")
    hear(is_silent, "the mute")
    console.page.keyboard.press("Space")
    hear(is_chord, "the chord after the mute")

    # A frozen API sends nothing and closes nothing: only the scheduled fade can end the sound.
    frozen = psutil.Process(lab.pid("api"))
    frozen.suspend()
    try:
        hear(is_silent, "the fade")
    finally:
        frozen.resume()
    hear(is_chord, "the chord when the stream is back")
    api.stop(session_id)
    hear(is_silent, "the end")


def test_each_ear_has_its_own_amplitude_and_a_new_design_retunes(console):
    render = """async () => {
        const { ToneBank } = await import("/console/core/tones.js");
        const context = new OfflineAudioContext(2, 48000, 48000);
        const bank = new ToneBank(context, { ramp_s: 0.006, stale_s: 0.25, fade_s: 0.04 });
        bank.play({ frequencies_hz: [300, 700], amplitudes: [[0.3, 0.3], [0.3, 0.3]] });
        bank.play({ frequencies_hz: [440], amplitudes: [[0.2, 0.05]] });
        const sound = await context.startRendering();
        return [0, 1].map((ear) => Array.from(sound.getChannelData(ear)));
    }"""
    ears = np.array(console.page.evaluate(render))
    for ear, size in zip(ears, (0.2, 0.05), strict=True):
        steady = ear[2400:12000]
        assert [amplitude(steady, hz) for hz in (440, 300, 700)] == pytest.approx(
            [size, 0, 0], abs=0.001
        )
        assert len(clicks(ear)) == 0
        assert is_silent(ear[30000:])

"""Files that need correcting, attempts that are redone, and things that fail."""

import numpy as np
import psutil
from playwright.sync_api import expect

from tests.support.browser import TABLET, opened
from tests.support.processes import free_ports, wait_for
from tests.support.stack import SIMULATOR


def test_a_file_without_a_rate_is_corrected_and_a_calibration_redone(console, api, tmp_path):
    path = tmp_path / "untimed.csv"
    noise = np.random.default_rng(0).normal(size=(6000, 3))
    np.savetxt(path, noise, "%.4f", ",", header="TA,soleus,EMG 3", comments="")
    console.press("File")
    console.page.locator("input[type=file]").set_input_files(path)
    expect(console.text("Type the sampling rate below")).to_be_visible()
    console.forgive("422")
    console.field("Sampling rate").fill("2000")
    console.field("Side").select_option(label="Left")
    console.press("Read again")
    expect(console.text("3.0 s · EMG channels: 3")).to_be_visible()
    expect(console.text("Left · Tibialis anterior")).to_be_visible()
    console.page.get_by_label("Kind of EMG 3").select_option(label="Other")
    expect(console.text("EMG channels: 2")).to_be_visible()
    console.press("Use this recording")
    expect(console.page.locator(".sensors li")).to_have_count(2)

    before = api.ok("GET", "/calibrations")
    console.follow("Next: calibrate")
    console.press("Start calibrating")
    expect(console.text("No activity")).to_be_visible()
    console.press("Redo")
    expect(console.button("Start calibrating")).to_be_visible()
    wait_for(lambda: api.ok("GET", "/calibrations") == before, "the attempt to be deleted")


def test_maximal_contractions_are_counted_down_one_by_one(console, api):
    console.press("Simulator")
    console.press("Connect")
    console.follow("Next: calibrate")
    console.press("Maximal contraction (MVC)")
    console.press("Start calibrating")
    expect(console.button("Finish")).to_be_disabled()
    console.button("Rectus femoris").first.click()
    expect(console.text("Left · Rectus femoris")).to_be_visible()
    expect(console.text("1 of 16 tested")).to_be_visible()
    console.press("Finish")
    console.press("Accept")
    expect(console.text("This calibration is in use")).to_be_visible()
    assert api.ok("GET", "/calibrations")[0]["calibration"]["method"] == "mvc"


def test_a_missing_trigno_is_explained_in_japanese_on_a_tablet(browser, api):
    with opened(browser, api.url, TABLET, "ja-JP") as console:
        console.field("アドレス").fill("127.0.0.1")
        console.page.locator("input[name=port]").fill(str(free_ports(5)))
        console.press("接続")
        notice = console.page.locator('[data-code="trigno_refused"]')
        expect(notice).to_contain_text("Trigno に接続できません")
        expect(notice).to_contain_text("refused the connection")
        for link in console.page.get_by_role("navigation").get_by_role("link").all():
            link.click()
            expect(console.page.locator("h1")).to_have_text(link.inner_text())
            assert console.page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_it_reconnects_to_the_walk_after_the_api_has_died(console, api, lab):
    api.start(SIMULATOR, participant="P02")
    console.follow("Live")
    expect(console.page.locator(".level")).to_have_count(16)
    psutil.Process(lab.pid("api")).kill()
    expect(console.text("Myophony does not answer")).to_be_visible()
    expect(console.text("All services running")).to_be_visible()
    expect(console.page.locator(".who")).to_have_text("P02")
    console.press("Stop")
    expect(console.text("The walk is saved")).to_be_visible()
    console.forgive("ERR_CONNECTION", "ERR_EMPTY_RESPONSE", "WebSocket connection")


def test_a_browser_that_is_no_longer_signed_in_is_told_what_to_do(console):
    console.page.route_web_socket("**/live*", lambda socket: socket.close())
    console.page.route("**/api/v1/**", lambda route: route.fulfill(status=401, json={}))
    console.page.reload()
    expect(console.text("Open the link with the token")).to_be_visible()
    console.forgive("401")


def test_an_uncalibrated_walk_can_get_its_synergy_loops_on_the_way(console, api):
    session_id = api.start({**SIMULATOR, "speed": 4})
    console.follow("Live")
    console.press("Calibrate on this walk")
    expect(console.page.locator(".loops canvas")).to_have_count(2)
    assert api.session(session_id)["calibration"]

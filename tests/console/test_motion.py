"""The motion screen, on a made-up leg whose muscles burst in turn, once a second."""

import pytest
from playwright.sync_api import expect

from tests.motion.made import leg_angles, leg_emg, times, write_leg, write_table

pytestmark = pytest.mark.timeout(300)

# Keeps every sound that the page starts, with where in it and whether it has been stopped.
SOUND_SPY = """() => {
  window.sounds = [];
  const { start, stop } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (when, from_s) {
    sounds.push(Object.assign(this, { from_s, stopped: false }));
    start.call(this, when, from_s);
  };
  AudioBufferSourceNode.prototype.stop = function () {
    this.stopped = true;
    stop.call(this);
  };
}"""
LAST_SOUND = """() => {
  const { buffer, from_s } = sounds.at(-1);
  const first = buffer.getChannelData(0).findIndex((sample) => Math.abs(sample) > 1e-3);
  return { from_s, duration_s: buffer.duration, silent_s: first / buffer.sampleRate };
}"""
# Once it is drawn, how far down the figure its deepest blue lies, as a share of the height.
ACTIVE_HEIGHT = """async (canvas) => {
  for (const _ of [0, 1, 2]) await new Promise(requestAnimationFrame);
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const deep = [...data.keys()].filter((at) => at % 4 === 0 && data[at] < 40 && data[at + 3] > 250);
  return deep[deep.length >> 1] / data.length;
}"""


@pytest.fixture(scope="module")
def leg(tmp_path_factory):
    return write_leg(tmp_path_factory.mktemp("leg"))


def open_motion(console, participant, *files):
    console.field("New participant").fill(participant)
    console.press("Add")
    expect(console.page.locator(".who")).to_have_text(participant)
    console.follow("Motion")
    expect(console.text("No motion yet")).to_be_visible()
    add(console, *files)


def add(console, *files):
    console.page.locator("input[type=file]").set_input_files(files)


def scrubber(console):
    return console.page.get_by_role("slider", name="Time")


def wait_for_sound(console):
    expect(scrubber(console)).to_be_visible()
    expect(console.page.locator(".waiting")).to_have_count(0)


def test_the_figure_and_the_sound_follow_the_scrubber(console, leg):
    page = console.page
    page.evaluate(SOUND_SPY)
    open_motion(console, "M01", *leg)
    expect(page.locator(".body .badge")).to_have_text("Measured")
    expect(page.locator(".curves li")).to_have_count(4)

    heights = {}
    for muscle, frame in (("vastus", 112), ("soleus", 125)):
        scrubber(console).fill(str(frame))
        heights[muscle] = page.locator(".body canvas").evaluate(ACTIVE_HEIGHT)
    assert heights["soleus"] > heights["vastus"] + 0.15

    console.text("Alignment").click()
    console.field("Offset").fill("2")
    with page.expect_response("**/audio.wav*"):
        console.field("Offset").blur()
    wait_for_sound(console)
    scrubber(console).fill("150")
    page.keyboard.press("Space")
    expect(scrubber(console)).not_to_have_value("150")
    sound = page.evaluate(LAST_SOUND)
    assert (sound["from_s"], sound["duration_s"]) == pytest.approx((3, 12))
    assert 2 <= sound["silent_s"] < 3

    console.follow("Review")
    expect(scrubber(console)).to_have_count(0)
    assert page.evaluate("sounds.map((one) => one.stopped)") == [True]


def test_an_estimate_of_an_unlike_motion_stays_labelled_and_warned_of(console, leg, tmp_path):
    page = console.page
    open_motion(console, "M02", *leg)
    console.press("Estimate EMG")
    console.press("Train")
    expect(page.locator(".score b")).to_have_count(4)
    assert min(map(float, page.locator(".score b").all_inner_texts())) > 0.9

    faster = write_table(tmp_path / "faster.csv", times(4), leg_angles(times(4), period_s=0.4))
    add(console, faster)
    expect(console.text("All files (3)")).to_be_visible()
    console.press("Estimate")
    wait_for_sound(console)
    page.reload()
    expect(page.get_by_role("heading", name="faster.csv")).to_be_visible()
    expect(page.locator(".body .badge")).to_have_text("Estimated, not measured")
    expect(page.locator("[data-code=unlike_training]")).to_contain_text("Do not rely on")

    console.field("Motion file").select_option(index=1)
    expect(page.locator(".body .badge")).to_have_text("Measured")
    expect(page.locator("[data-code=unlike_training]")).to_have_count(0)


def test_a_gait_at_a_new_speed_becomes_the_reference(console, api, tmp_path):
    page = console.page
    slow, fast = (
        write_walk(tmp_path / f"{name}.csv", s) for name, s in (("slow", 1.2), ("fast", 1))
    )
    open_motion(console, "M03", slow, fast)
    console.press("Target gait")
    console.press("Fit")
    expect(page.get_by_role("alert")).to_contain_text("Type the speed of at least one walk")
    console.field("slow.csv").fill("3")
    console.field("fast.csv").fill("5")
    console.press("Fit")
    console.field("Target speed").fill("4")
    console.press("Keep as the reference")
    expect(console.text("is now the reference")).to_contain_text("at 109 steps/min")
    (saved,) = api.ok("GET", "/references?participant=M03")
    visit = page.evaluate("JSON.parse(sessionStorage['myophony.visit'])")
    assert (visit["reference"], visit["listening"]["design"]) == (saved["id"], "guide")

    console.field("Target speed").fill("7")
    console.press("Keep as the reference")
    expect(page.locator("[data-code=speed_not_recorded]")).to_be_visible()


def test_emg_on_another_clock_is_explained_and_can_be_deleted(console, leg, tmp_path):
    late = write_table(
        tmp_path / "late.csv", 100 + times(), {"soleus_r": leg_emg(times()).signals[0].samples}
    )
    open_motion(console, "M04", leg[0], late)
    expect(console.page.locator("[data-code=clocks_apart]")).to_contain_text("Alignment")
    console.forgive("figure.json")
    console.text("All files (2)").click()
    console.page.get_by_role("button", name="Delete late.csv").click()
    console.press("Delete for good")
    expect(console.text("add or choose this motion's EMG")).to_be_visible()
    expect(scrubber(console)).to_be_visible()


def write_walk(path, period_s):
    """The made-up leg's bursts, under the names of two published pairs."""
    names = (
        "gastrocnemius_medialis_r",
        "tibialis_anterior_r",
        "rectus_femoris_r",
        "biceps_femoris_r",
    )
    bursts = [signal.samples for signal in leg_emg(times(), period_s).signals]
    return write_table(path, times(), dict(zip(names, bursts, strict=True)))

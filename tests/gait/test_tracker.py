import subprocess
import sys
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings

from myophony.gait import StrideTracker, find_strides, train_stride_model
from tests.gait.walks import (
    LAG_S,
    changed,
    emg_only,
    errors_s,
    times_of,
    unlabelled,
    walk,
    with_pause,
)
from tests.support.blocks import cut, cuts

SOURCES = {
    "events": lambda block: block,
    "switch": unlabelled,
    "trained": emg_only,
    "untrained": emg_only,
}


@cache
def model():
    return train_stride_model([walk()])


def tracker_for(block, source):
    trained = model() if source == "trained" else None
    return StrideTracker(block.rate_hz, block.channels, trained, lag_s=LAG_S["responsive"])


def track(block, source):
    block = SOURCES[source](block)
    return tracker_for(block, source).process(block)


def phase_errors(phase, block, side="right"):
    true_s = times_of(walk().events, side)
    true = np.interp(block.times_s, true_s, np.arange(len(true_s)))
    return np.abs((phase - true + 0.5) % 1 - 0.5)


@pytest.mark.parametrize("source", SOURCES)
def test_phase_and_cadence_follow_the_walk(source):
    block = SOURCES[source](walk())
    tracker = tracker_for(block, source)
    tracking = tracker.process(block)
    settled = (block.times_s > 7) & (block.times_s < 22)
    for side in ("right", "left"):
        phase = tracking.phase[side]
        assert np.isnan(phase[0])
        assert 0 <= np.nanmin(phase) <= np.nanmax(phase) < 1
        assert phase_errors(phase, block, side)[settled].mean() < 0.03
    assert np.isnan(tracking.phase[None]).all()
    assert tracking.cadence_spm == pytest.approx(110, rel=0.04)
    assert tracker.sources == {"right": source, "left": source}


@pytest.mark.parametrize("source", SOURCES)
@settings(max_examples=6)
@given(places=cuts())
def test_output_does_not_depend_on_how_the_input_is_cut(source, places):
    block = SOURCES[source](with_pause(walk(), 9, 12).between(0, 16))
    whole, tracker = track(block, source), tracker_for(block, source)
    parts = [tracker.process(part) for part in cut(block, places)]
    for side, phase in whole.phase.items():
        np.testing.assert_allclose(np.concatenate([p.phase[side] for p in parts]), phase, atol=1e-8)
    ends_s = [stride.end_s for part in parts for stride in part.strides]
    assert ends_s == pytest.approx([stride.end_s for stride in whole.strides])
    assert parts[-1].cadence_spm == pytest.approx(whole.cadence_spm)


@pytest.mark.parametrize("source", SOURCES)
def test_live_sized_blocks_give_the_same_and_use_nothing_from_the_future(source):
    block = SOURCES[source](walk())
    tracker = tracker_for(block, source)
    live = [tracker.process(piece).phase["left"] for piece in block.between(0, 9).pieces(3)]
    live = np.concatenate(live)
    np.testing.assert_allclose(live, track(block, source).phase["left"][: len(live)], atol=1e-8)


@pytest.mark.parametrize("source", ["events", "switch"])
def test_live_strides_are_the_offline_ones(source):
    block = SOURCES[source](walk())
    live = sorted(track(block, source).strides, key=lambda stride: stride.start_s)
    offline = find_strides(block).strides
    assert [(s.side, s.toe_off_s) for s in live] == [(s.side, s.toe_off_s) for s in offline]
    assert [s.start_s for s in live] == pytest.approx([s.start_s for s in offline])


def test_events_that_come_early_wait_for_their_time():
    block = walk().emg()
    tracker = tracker_for(block, "events")
    assert tracker.process(replace(block.rows(0, 0), events=block.events)).heel_strikes == ()
    announced = tracker.process(unlabelled(block.between(0, 5))).heel_strikes
    assert announced == tuple(e for e in block.events if e.name == "heel_strike" and e.time_s < 5)


@pytest.mark.parametrize("source", SOURCES)
def test_standing_has_no_phase_and_walking_on_has(source):
    block = with_pause(walk(), 9, 15)
    assert track(block.between(0, 14), source).cadence_spm is None
    tracking = track(block, source)
    phase, times_s = tracking.phase["right"], block.times_s
    assert np.isnan(phase[(times_s > 11) & (times_s < 15)]).all()
    assert phase_errors(phase, block)[(times_s > 17.5) & (times_s < 22)].mean() < 0.03
    assert max(stride.duration_s for stride in tracking.strides) < 1.6


def test_the_model_stands_in_for_a_switch_that_fails_and_no_strike_is_doubled():
    block = unlabelled(walk())
    broken = (block.times_s > 8) & (block.times_s < 17)
    block = changed(block, lambda closed: np.where(broken[:, None], 0, closed))
    tracker, found_s, sources = tracker_for(block, "trained"), [], []
    for piece in block.pieces(round(8 * block.rate_hz)):
        found_s.extend(times_of(tracker.process(piece).heel_strikes))
        sources.append(tracker.sources["right"])
    assert sources[:3] == ["switch", "trained", "switch"]
    assert np.diff(found_s).min() > 0.9
    assert errors_s(found_s, times_of(walk().events)).max() < 0.03


def test_an_inverted_switch_is_read_the_right_way_live():
    found_s = times_of(track(changed(walk(), lambda closed: 1 - closed), "switch").heel_strikes)
    np.testing.assert_allclose(found_s, times_of(walk().events), atol=0.012)


@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize("resume_s", [10.03, 13.4, 3], ids=["short gap", "long gap", "back"])
def test_the_phase_recovers_from_a_jump_in_time(source, resume_s):
    block = SOURCES[source](walk())
    tracker = tracker_for(block, source)
    tracker.process(block.between(0, 10))
    rest = block.between(resume_s, 22)
    tracking = tracker.process(rest)
    assert phase_errors(tracking.phase["right"], rest)[rest.times_s > resume_s + 2].mean() < 0.03
    assert all(0.9 < stride.duration_s < 1.3 for stride in tracking.strides)


@pytest.mark.parametrize("source", ["switch", "trained", "untrained"])
def test_missing_samples_make_no_heel_strikes(source):
    block = walk()
    lost = (block.times_s > 9) & (block.times_s < 13)
    block = replace(block, samples=np.where(lost[:, None], np.nan, block.samples))
    found_s = times_of(track(block, source).heel_strikes)
    assert not ((found_s > 9.3) & (found_s < 13)).any()
    assert (found_s > 13).sum() >= 9


def test_the_tracker_needs_neither_scipy_nor_sklearn():
    code = "import sys, myophony.gait; sys.exit(bool({'scipy', 'sklearn'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0

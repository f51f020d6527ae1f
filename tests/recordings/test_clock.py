import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from myophony.recordings.clock import find_clock

RATES_HZ = [100, 148.1481, 400, 700, 1000, 1020, 1111.111, 1259.259, 1500, 1925.926, 2048, 4000]


@pytest.mark.parametrize("decimals", [2, 3, 4, 6])
@pytest.mark.parametrize("rate_hz", RATES_HZ)
def test_rounded_stamps_give_the_rate_and_no_gap(rate_hz, decimals):
    clock = find_clock(np.round(3 + np.arange(20_000) / rate_hz, decimals))
    assert clock.rate_hz == pytest.approx(rate_hz, rel=max(10.0**-decimals / 5, 1e-7))
    assert clock.places is None


@given(
    rate_hz=st.sampled_from(RATES_HZ),
    lost=st.lists(st.tuples(st.integers(1, 1700), st.integers(1, 200)), max_size=6),
)
def test_lost_rows_become_gaps_in_their_place(rate_hz, lost):
    values = np.arange(2000.0)
    for start, length in lost:
        values[start : start + length] = np.nan
    kept = values[~np.isnan(values)]
    clock = find_clock(np.round(kept / rate_hz, 6))
    np.testing.assert_array_equal(clock.spread(kept), values)
    assert clock.rate_hz == pytest.approx(rate_hz, rel=1e-5)


def test_frequent_loss_is_not_taken_for_a_lower_rate():
    kept = np.flatnonzero(np.random.default_rng(0).random(5000) > 0.1)
    clock = find_clock(kept / 1000)
    assert clock.rate_hz == 1000
    np.testing.assert_array_equal(clock.places, kept - kept[0])


def test_a_gap_among_stamps_that_repeat():
    rows = np.r_[0:3000, 3500:6000]
    clock = find_clock(np.round(rows / 1925.926, 3))
    assert clock.rate_hz == pytest.approx(1925.926, rel=5e-4)
    assert np.isnan(clock.spread(rows * 1.0)).sum() == pytest.approx(500, abs=2)


def test_jitter_moves_no_sample():
    times_s = np.arange(5000) / 1000 + np.random.default_rng(0).uniform(0, 0.0009, 5000)
    clock = find_clock(times_s)
    assert (clock.rate_hz, clock.places) == (1000, None)


def test_uneven_rows_are_interpolated_openly():
    times_s = np.linspace(1, 2, 500) ** 2
    clock = find_clock(times_s)
    values = clock.spread(3 * times_s)
    even_s = clock.start_s + np.arange(len(values)) / clock.rate_hz
    np.testing.assert_allclose(values[:-1], 3 * even_s[:-1])
    assert [notice.code for notice in clock.notices] == ["uneven_time"]

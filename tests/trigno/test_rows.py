"""Decoding and the rate check, without sockets or clocks."""

import struct

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from myophony_acquire.trigno.layout import Place
from myophony_acquire.trigno.protocol import DataPort
from myophony_acquire.trigno.rate_check import RateCheck
from myophony_acquire.trigno.rows import Assembler
from myophony_acquire.trigno.station import Station

PORTS = {"emg": DataPort.EMG, "aux": DataPort.AUX}
STATION = Station("lab", "3.6.0", None, 0.0135, PORTS, {"emg": 27, "aux": 2}, ())


@given(st.lists(st.tuples(st.sampled_from(list(PORTS)), st.integers(1, 1500)), max_size=40))
def test_rows_do_not_depend_on_where_reads_end_or_which_port_is_ahead(reads):
    unread = {
        "emg": struct.pack(f"<{81 * 16}f", *range(81 * 16)),
        "aux": struct.pack(f"<{6 * 144}f", *range(6 * 144)),
    }
    assembler = Assembler(STATION, (Place("emg", 5), None, Place("aux", 100)), (Place("aux", 9),))
    rows = []
    for stream, size in [*reads, ("emg", 9999), ("aux", 9999)]:
        assembler.feed(stream, unread[stream][:size])
        unread[stream] = unread[stream][size:]
        rows.extend(assembler.take_rows())
    expected = [[16 * row + 5, np.nan, 144 * int(row / 13.5) + 100] for row in range(81)]
    np.testing.assert_array_equal(rows, expected)
    assert assembler.take_aux_rows()[:, 0].tolist() == [144 * row + 9 for row in range(6)]


def test_a_row_is_given_as_soon_as_it_is_whole():
    assembler = Assembler(STATION, (Place("emg", 0),), ())
    assembler.feed("emg", bytes(64 + 63))
    assert len(assembler.take_rows()) == 1


def rates_seen(rows_per_frame, stall_s):
    """Half a minute of frames with jitter, read by a program that stalls once."""
    check = RateCheck(2000)
    sent_s = np.arange(2200) * 0.0135
    arrivals_s = np.maximum.accumulate(sent_s + np.random.default_rng(0).exponential(0.01, 2200))
    arrivals_s[(sent_s > 9) & (sent_s < 9 + stall_s)] = 9 + stall_s
    return [seen for at in arrivals_s if (seen := check.wrong_rate_hz(rows_per_frame, at))]


@pytest.mark.parametrize("stall_s", [0, 0.5, 3, 7])
def test_jitter_and_stalls_are_not_taken_for_a_wrong_rate(stall_s):
    assert rates_seen(27, stall_s) == []


@pytest.mark.parametrize(("rows", "rate_hz"), [(15, 1111), (26, 1926), (29, 2148), (54, 4000)])
def test_each_other_trigno_rate_is_told_from_2000_hz(rows, rate_hz):
    assert rates_seen(rows, 0)[0] == pytest.approx(rate_hz, rel=0.02)

"""Raw EMG stays raw, and lost samples stay lost, whatever else happens to a channel."""

import numpy as np
import pytest

from myophony.recordings.read import read_recording


@pytest.mark.parametrize("stuck_at", [0, 1023])
def test_raw_counts_on_an_offset_are_no_envelope_although_they_stick(tmp_path, stuck_at):
    counts = np.rint(512 + 6 * np.random.default_rng(0).normal(size=8000))
    counts[3000:4000] = stuck_at
    table = np.column_stack([np.arange(8000) / 1000, counts])
    np.savetxt(tmp_path / "adc.csv", table, "%g", ",", header="time,TA", comments="")
    assert read_recording(tmp_path / "adc.csv").channels[0].is_raw_emg


def test_lost_samples_are_still_a_gap_after_resampling(data):
    block = read_recording(data / "made_up/discover_1_7.csv").block()
    assert np.isnan(block.samples[:, 0]).sum() / block.rate_hz == pytest.approx(
        51 / 1259, abs=0.004
    )

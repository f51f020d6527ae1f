import numpy as np
import pytest

from myophony.recordings.read import read_recording


@pytest.fixture
def noise():
    """400 rows of two channels that look like raw EMG, with five decimals."""
    return np.random.default_rng(1).normal(0, 0.1, (400, 2)).round(5)


@pytest.fixture
def read_text(tmp_path):
    """Save text or lines under a name that says nothing of the format, and read it."""

    def read(text, encoding="utf-8", **options):
        path = tmp_path / "trial.dat"
        path.write_bytes((text if isinstance(text, str) else "\n".join(text)).encode(encoding))
        return read_recording(path, **options)

    return read

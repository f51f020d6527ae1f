"""The largest recordings that are read. Two hours of 32 channels at 4 kHz are 0.92e9 samples."""

from myophony.recordings.faults import BadFileError

MAX_FILE_BYTES = 32 * 2**30
MAX_CHANNELS = 4096
MAX_SAMPLES = 1_500_000_000  # over all channels
MAX_RATE_HZ = 1e6


def check_size(channels: int, samples: float = 0) -> None:
    if channels > MAX_CHANNELS:
        raise BadFileError(
            f"it has {channels:,} channels, and the limit is {MAX_CHANNELS:,}. "
            "Export fewer channels, with one column for each.",
            "too_large",
        )
    if samples > MAX_SAMPLES:
        raise BadFileError(
            f"it has about {samples:,.0f} samples, and the limit is {MAX_SAMPLES:,}. "
            "Export a shorter part or fewer channels.",
            "too_large",
        )

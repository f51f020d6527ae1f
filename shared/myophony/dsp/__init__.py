"""From raw EMG to envelopes."""

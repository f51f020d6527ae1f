"""The dsp service: raw EMG to envelopes."""

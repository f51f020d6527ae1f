"""The synergy service: envelopes to levels."""

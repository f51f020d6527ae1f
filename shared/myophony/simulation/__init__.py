"""Made-up EMG with a known truth, for demonstrations and tests."""

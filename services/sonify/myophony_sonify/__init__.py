"""The sonify service: levels to voices, and voices to an output."""

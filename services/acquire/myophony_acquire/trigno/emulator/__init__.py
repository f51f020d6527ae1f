"""A stand-in for the Trigno Control Utility, with its traps and its faults."""

"""Handing a recording on as CSV, EDF+ or C3D."""

from myophony.recordings.export.csv import write_csv, write_events

__all__ = ["write_csv", "write_events"]

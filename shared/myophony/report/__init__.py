"""An analysis as a page that a therapist can read, with its tables."""

from myophony.report.folder import write_report
from myophony.report.page import Heading

__all__ = ["Heading", "write_report"]

"""The offline analysis of a walk or another task. `myophony.report` writes it out."""

from myophony.analysis.results import Analysis
from myophony.analysis.run import analyze
from myophony.analysis.settings import AnalysisSettings
from myophony.synergy.reference import Reference

__all__ = ["Analysis", "AnalysisSettings", "Reference", "analyze"]

"""Strides: found in a whole recording, or followed as they happen."""

from myophony.gait.find import find_strides
from myophony.gait.model import StrideModel
from myophony.gait.strides import LeftOut, LegStrides, Stride, Strides
from myophony.gait.tracker import StrideTracker, Tracking
from myophony.gait.training import train_stride_model

__all__ = [
    "LeftOut",
    "LegStrides",
    "Stride",
    "StrideModel",
    "StrideTracker",
    "Strides",
    "Tracking",
    "find_strides",
    "train_stride_model",
]

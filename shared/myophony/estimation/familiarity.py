"""Telling when a motion is unlike those that a model has learnt from."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from pydantic import PositiveFloat, model_validator

from myophony.errors import Notice
from myophony.estimation.network import Scaling
from myophony.files import Model
from myophony.signals import Floats

UNLIKE_TRAINING = "unlike_training"
_SLACK = 0.1  # added to every variance, so that one in which the training never varied has a scale
_MARGIN = 1.5  # beyond the distance that 99% of the training frames keep within
_MOST_STRANGE_SHARE = 0.1


class Familiarity(Model):
    """A frame is strange if its Mahalanobis distance from the training frames passes `limit`."""

    scaling: Scaling
    whitening: tuple[tuple[float, ...], ...]
    limit: PositiveFloat

    @model_validator(mode="after")
    def _check_sizes(self) -> Self:
        if {len(self.whitening), *map(len, self.whitening)} != {len(self.scaling.mean)}:
            raise ValueError("needs a row and a column for each input")
        return self

    @classmethod
    def fit(cls, table: Floats) -> Self:
        scaling = Scaling.fit(table)
        scaled = scaling.apply(table)
        covariance = scaled.T @ scaled / len(table) + _SLACK * np.eye(table.shape[1])
        whitening = np.linalg.cholesky(np.linalg.inv(covariance))
        usual = np.percentile(np.linalg.norm(scaled @ whitening, axis=1), 99)
        limit = _MARGIN * max(float(usual), 1.0)
        return cls(scaling=scaling, whitening=whitening.round(6).tolist(), limit=limit)

    def notices(self, table: Floats, names: Sequence[str], motion_name: str) -> list[Notice]:
        scaled = self.scaling.apply(table[np.isfinite(table).all(axis=1)])
        strange = np.linalg.norm(scaled @ np.array(self.whitening), axis=1) > self.limit
        if strange.sum() <= _MOST_STRANGE_SHARE * len(strange):
            return []
        furthest = names[int(np.abs(scaled[strange]).mean(axis=0).argmax())]
        message = (
            f"{motion_name} is unlike the motion that the model learnt from in {strange.mean():.0%}"
            f" of its frames, most of all in {furthest}. Do not trust the result there; train on "
            "this kind of movement."
        )
        return [Notice(UNLIKE_TRAINING, message)]

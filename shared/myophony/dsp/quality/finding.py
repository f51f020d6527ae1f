"""What a check reports."""

from typing import NamedTuple

from myophony.signals import Fault


class Finding(NamedTuple):
    """A fault of one column. Rows are counted from the first that the check was given.

    Live, it is marked from the row at which it was `noticed` up to `held`. With hindsight it is
    marked from where it `began` up to `ended`.
    """

    column: int
    fault: Fault
    began: int
    ended: int
    noticed: int
    held: int

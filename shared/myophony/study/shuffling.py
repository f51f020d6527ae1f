"""Random orders that a seed fixes for good."""

import hashlib
from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")


def shuffled(items: Iterable[T], *seeds: object) -> list[T]:
    """Sorted by hash, as neither Python nor NumPy promises the same shuffle in a later version."""

    def lot(entry: tuple[int, T]) -> bytes:
        return hashlib.sha256("/".join(map(str, (*seeds, entry[0]))).encode()).digest()

    return [item for _, item in sorted(enumerate(items), key=lot)]

"""The header and the parameters of a C3D file, as c3d.org specifies them."""

import math
from dataclasses import dataclass
from itertools import count
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from myophony.recordings.faults import damaged
from myophony.recordings.tables.text import decode

BLOCK_BYTES = 512
KEY = 0x50
INTEL, DEC, MIPS = 84, 85, 86
TEXT, BYTE, INTEGER, REAL = -1, 1, 2, 4

_MOST_PARAMETER_BYTES = 2**22

Numbers = NDArray[Any]


@dataclass(frozen=True)
class Processor:
    """The machine that wrote the file decides how its numbers are stored."""

    code: int

    def integers(self, stored: bytes) -> Numbers:
        return np.frombuffer(stored, ">i2" if self.code == MIPS else "<i2")

    def words(self, stored: bytes) -> Numbers:
        return self.integers(stored).astype(np.uint16)

    def reals(self, stored: bytes) -> Numbers:
        if self.code != DEC:
            return np.frombuffer(stored, ">f4" if self.code == MIPS else "<f4")
        # DEC's format is IEEE's with the two halves swapped and an exponent larger by two.
        swapped = np.frombuffer(stored, "<u2").reshape(-1, 2)[:, ::-1].copy()
        return np.asarray(swapped.view("<f4").ravel() / 4)


@dataclass(frozen=True)
class Header:
    """The first block of the file, and the parameters by `GROUP:NAME`."""

    block: bytes
    processor: Processor
    parameters: dict[str, Numbers | list[str]]

    def word(self, number: int) -> int:
        """A 16-bit word of the first block, counted from 1 as the specification does."""
        return int(self.processor.words(self.block[2 * number - 2 : 2 * number])[0])

    def real(self, word: int) -> float:
        return _shortest(self.processor.reals(self.block[2 * word - 2 : 2 * word + 2])[0])

    def texts(self, name: str) -> list[str]:
        return [text for part in self._parts(name) if isinstance(part, list) for text in part]

    def numbers(self, name: str) -> Numbers:
        parts = [part for part in self._parts(name) if not isinstance(part, list)]
        return np.concatenate(parts) if parts else np.zeros(0)

    def number(self, name: str, default: float = 0) -> float:
        numbers = self.numbers(name)
        return _shortest(numbers[0]) if len(numbers) else default

    def _parts(self, name: str) -> list[Numbers | list[str]]:
        """A list of over 255 entries goes on in NAME2, NAME3 and so on."""
        parts = []
        for number in count(1):
            key = f"{name}{number if number > 1 else ''}"
            if key not in self.parameters:
                break
            parts.append(self.parameters[key])
        return parts


def read_header(file: BinaryIO) -> Header:
    block = file.read(BLOCK_BYTES)
    file.seek((block[0] - 1) * BLOCK_BYTES)
    section = file.read(_MOST_PARAMETER_BYTES)
    if len(section) < 4 or section[3] not in (INTEL, DEC, MIPS):
        raise damaged("its C3D parameters are missing")
    processor = Processor(section[3])
    # The section's own count of blocks is often wrong; the start of the samples bounds it.
    data_block = Header(block, processor, {}).word(9)
    section = section[: max(data_block - block[0], section[2]) * BLOCK_BYTES]
    return Header(block, processor, _read_parameters(section, processor))


def _read_parameters(section: bytes, processor: Processor) -> dict[str, Numbers | list[str]]:
    groups, values = {}, {}
    start = 4
    while start + 4 < len(section) and section[start]:
        length, group = np.frombuffer(section, np.int8, 2, start).tolist()
        link = start + 2 + abs(length)
        if link + 4 > len(section):
            break
        name = section[start + 2 : link].decode("latin-1").upper()
        step = int(processor.words(section[link : link + 2])[0])
        if group < 0:
            groups[-group] = name
        elif (value := _read_value(section, link + 2, processor)) is not None:
            values[group, name] = value
        if not step:
            break
        start = link + step
    return {f"{groups.get(group)}:{name}": value for (group, name), value in values.items()}


def _read_value(section: bytes, start: int, processor: Processor) -> Numbers | list[str] | None:
    kind = int.from_bytes(section[start : start + 1], signed=True)
    first = start + 2 + section[start + 1]
    shape = list(section[start + 2 : first])
    size = abs(kind) * math.prod(shape)
    stored = section[first : first + size]
    if len(stored) < size:
        return None
    if kind == TEXT:
        width = max(shape[0], 1) if shape else 1
        return [decode(stored[at : at + width]) for at in range(0, size, width)]
    if kind == BYTE:
        return np.frombuffer(stored, np.uint8)
    if kind == INTEGER:
        return processor.integers(stored)
    return processor.reals(stored) if kind == REAL else None


def _shortest(number: np.generic) -> float:
    """The decimal that a 32-bit number stands for: 59.94, not 59.939998626708984."""
    return float(str(number))

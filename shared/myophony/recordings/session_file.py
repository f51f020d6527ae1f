"""The product's own recordings: append-only MCAP files that open even when cut short.

A session is a folder of parts, `raw-001.mcap` and so on: one for each time that the acquire
service started. Each stream of blocks is an MCAP channel whose first message describes it.
"""

import json
import os
import struct
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from types import TracebackType
from typing import Any, Self

import numpy as np
from mcap import records
from mcap.exceptions import McapError
from mcap.stream_reader import StreamReader
from mcap.writer import MCAP0_MAGIC, Writer

from myophony import packing
from myophony.errors import MyophonyError, Notice
from myophony.files import newer_version
from myophony.recordings.model import Recording, Signal
from myophony.signals import Block, join

FORMAT = "myophony-session"
VERSION = 1
MAIN, AUX = "main", "aux"
PARTS = "raw-*.mcap"
LARGEST_RECORD = 64 * 2**20
LARGEST_STREAM = 2**32  # samples; a damaged index must not ask for all memory


class SessionWriter:
    """Writes one part. A block has reached the operating system when `write` returns."""

    def __init__(self, path: Path, settings: dict[str, Any]) -> None:
        self._file = path.open("wb")
        self._writer = Writer(self._file, use_chunking=False)
        self._writer.start(library="myophony")
        header = {"version": str(VERSION), "settings": json.dumps(settings)}
        self._writer.add_metadata(FORMAT, header)
        self._file.flush()
        self._channel_ids: dict[str, int] = {}

    def write(self, block: Block, stream: str = MAIN) -> None:
        if stream not in self._channel_ids:
            self._channel_ids[stream] = self._writer.register_channel(stream, "msgpack", 0)
            self._add(stream, packing.stream_fields(block))
        self._add(stream, packing.row_fields(block))
        self._file.flush()

    def sync(self) -> None:
        """Wait until what was written is on the disk itself. Safe from another thread."""
        os.fsync(self._file.fileno())

    def _add(self, stream: str, fields: dict[str, Any]) -> None:
        now_ns = time.time_ns()
        self._writer.add_message(self._channel_ids[stream], now_ns, packing.pack(fields), now_ns)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: object, trace: TracebackType | None
    ) -> None:
        # The ending is only an index. After a failed write it would follow half a record.
        with suppress(OSError), self._file:
            if kind is None or not issubclass(kind, OSError):
                self._writer.finish()  # type: ignore[no-untyped-call]
                self._file.flush()
                self.sync()


@dataclass(frozen=True, slots=True)
class StoredBlock:
    stream: str
    block: Block
    written_s: float  # by the wall clock


def next_part(folder: Path) -> Path:
    return folder / f"raw-{len(_parts(folder)) + 1:03}.mcap"


def is_session(path: Path) -> bool:
    if path.is_dir():
        return bool(_parts(path))
    with path.open("rb") as file:
        return file.read(len(MCAP0_MAGIC)) == MCAP0_MAGIC


def stored_blocks(path: Path, notices: list[Notice] | None = None) -> Iterator[StoredBlock]:
    """The blocks of a part or a folder, one by one. What is amiss is added to `notices`."""
    for part in _parts(path) if path.is_dir() else [path]:
        try:
            yield from _blocks_of_part(part)
        except OSError as error:
            raise MyophonyError(f"Cannot read {part}: {error.strerror}.") from error
        except (McapError, struct.error, ValueError, TypeError, KeyError):
            if notices is not None:
                message = f"{part.name} was cut short or damaged, and is read up to there."
                notices.append(Notice("cut_short", message))


def main_blocks(path: Path) -> Iterator[Block]:
    """The blocks that went through the pipeline."""
    return (stored.block for stored in stored_blocks(path) if stored.stream == MAIN)


def read_session(path: Path) -> Recording:
    """All the streams of a part or a folder. Time that no block covers is NaN."""
    notices: list[Notice] = []
    streams: dict[str, list[Block]] = {}
    for stored in stored_blocks(path, notices):
        streams.setdefault(stored.stream, []).append(stored.block)
    if MAIN not in streams:
        raise MyophonyError(f"{path.name} holds no samples.", "no_samples")
    blocks = [_joined(streams.pop(name), path) for name in (MAIN, AUX) if name in streams]
    if missing := int(np.isnan(blocks[0].samples).all(axis=1).sum()):
        seconds = missing / blocks[0].rate_hz
        notices.append(Notice("gaps", f"{seconds:.2f} s of the session are missing."))
    signals = tuple(
        Signal(channel, samples, block.rate_hz, block.origin_s + block.first_index / block.rate_hz)
        for block in blocks
        for channel, samples in zip(block.channels, block.samples.T, strict=True)
    )
    return Recording(path.name, FORMAT, signals, blocks[0].events, tuple(notices))


def _parts(folder: Path) -> list[Path]:
    return sorted(folder.glob(PARTS))


def _blocks_of_part(part: Path) -> Iterator[StoredBlock]:
    names: dict[int, str] = {}
    streams: dict[int, dict[str, Any]] = {}
    ours = False
    with part.open("rb") as file:
        for record in StreamReader(file, record_size_limit=LARGEST_RECORD).records:
            if isinstance(record, records.Metadata) and record.name == FORMAT:
                ours = True
                if (version := int(record.metadata["version"])) > VERSION:
                    raise newer_version(str(part), version, VERSION)
            elif isinstance(record, records.Channel):
                if not ours:
                    raise MyophonyError(f"{part} is an MCAP file that Myophony did not write.")
                names[record.id] = record.topic
            elif isinstance(record, records.Message):
                fields = packing.unpack(record.data)
                if (stream := streams.setdefault(record.channel_id, fields)) is not fields:
                    block = packing.block_from(stream, fields)
                    yield StoredBlock(names[record.channel_id], block, record.log_time / 1e9)


def _joined(blocks: list[Block], path: Path) -> Block:
    first, end = blocks[0], 0
    for block in blocks:
        same_stream = block.rate_hz == first.rate_hz and len(block.channels) == len(first.channels)
        too_far = block.end_index * len(block.channels) > LARGEST_STREAM
        if block.first_index < end or too_far or not same_stream:
            raise MyophonyError(f"{path.name} is damaged: its blocks do not follow one another.")
        end = block.end_index
    return join(blocks)

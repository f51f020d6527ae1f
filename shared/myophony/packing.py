"""Blocks as plain data for msgpack, the same on the bus and in a session's file."""

from functools import lru_cache
from typing import Any

import msgpack
import numpy as np

from myophony.signals import Block, Channel, Event, Floats

DTYPES = ("<f4", "<f8")

ChannelRows = tuple[tuple[Any, ...], ...]


def pack(data: dict[str, Any]) -> bytes:
    packed: bytes = msgpack.packb(data)
    return packed


def unpack(packed: bytes) -> Any:
    # Tuples, so that the channel table can be a cache key.
    return msgpack.unpackb(packed, use_list=False)


def array_fields(samples: Floats) -> dict[str, Any]:
    dtype = "<f4" if samples.dtype == np.float32 else "<f8"
    data = samples.astype(dtype, copy=False).tobytes()
    return {"dtype": dtype, "shape": samples.shape, "data": data}


def array_from(fields: dict[str, Any]) -> Floats:
    if fields["dtype"] not in DTYPES:
        raise ValueError(f"samples of type {fields['dtype']!r}")
    return np.frombuffer(fields["data"], fields["dtype"]).reshape(fields["shape"])


def stream_fields(block: Block) -> dict[str, Any]:
    """What all the blocks of a stream have in common."""
    return {
        "rate_hz": float(block.rate_hz),
        "origin_s": float(block.origin_s),
        "channels": _channel_rows(block.channels),
    }


def row_fields(block: Block) -> dict[str, Any]:
    """What is this block's own."""
    return {
        "faults": None if block.faults is None else block.faults.tobytes(),
        "first_index": int(block.first_index),
        "samples": array_fields(block.samples),
        "events": [(float(event.time_s), event.side, event.name) for event in block.events],
    }


def block_from(stream: dict[str, Any], rows: dict[str, Any]) -> Block:
    """Raises ValueError, TypeError or KeyError if the fields are not a block's."""
    samples, channels = array_from(rows["samples"]), _channels_from(stream["channels"])
    if samples.ndim != 2 or samples.shape[1] != len(channels):
        raise ValueError(f"samples of shape {samples.shape} for {len(channels)} channels")
    rate_hz, first_index = float(stream["rate_hz"]), int(rows["first_index"])
    if not 0 < rate_hz < np.inf or first_index < 0:
        raise ValueError(f"rate {rate_hz} and first index {first_index}")
    events = tuple(Event(float(time_s), side, name) for time_s, side, name in rows["events"])
    faults = rows["faults"]
    if faults is not None:
        faults = np.frombuffer(faults, np.uint8).reshape(samples.shape)
    return Block(samples, rate_hz, channels, first_index, float(stream["origin_s"]), events, faults)


@lru_cache(maxsize=16)
def _channel_rows(channels: tuple[Channel, ...]) -> ChannelRows:
    return tuple((c.label, c.kind, c.muscle, c.side, c.unit, c.flags) for c in channels)


@lru_cache(maxsize=16)
def _channels_from(rows: ChannelRows) -> tuple[Channel, ...]:
    for label, kind, *names, flags in rows:
        texts = (label, kind, *flags, *(name for name in names if name is not None))
        if not all(isinstance(text, str) for text in texts):
            raise ValueError("a channel that is not described in text")
    return tuple(Channel(*row) for row in rows)

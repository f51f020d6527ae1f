"""Opening a text file whose encoding nobody states."""

import codecs
import re
from io import TextIOWrapper
from pathlib import Path

from myophony.recordings.faults import BadFileError, reading

_SAMPLE_BYTES = 2**18
_SMALL_FILE_CHARACTERS = 2**25
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Accented Latin letters also decode as code page 932, but as lone and rare kanji.
_JAPANESE = re.compile(r"[\u3040-\u30ff\u4e00-\u9fff]{2}|[右左μ°\uff08\uff09]|[\uff66-\uff9f]{3}")


def open_text(path: Path) -> TextIOWrapper:
    """Open for reading, with every kind of line end turned into a line feed."""
    with path.open("rb") as file:
        sample = file.read(_SAMPLE_BYTES)
    return path.open(encoding=encoding_of(sample), errors="replace")


def read_text(path: Path) -> str:
    """The start of a file: all of any that a person typed."""
    with reading(path), open_text(path) as file:
        return file.read(_SMALL_FILE_CHARACTERS)


def encoding_of(sample: bytes) -> str:
    for mark, encoding in _MARKS:
        if sample.startswith(mark):
            return encoding
    even_zeros, odd_zeros = sample[::2].count(0), sample[1::2].count(0)
    if abs(even_zeros - odd_zeros) > len(sample) / 4:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    if _decode(sample, "utf-8") is not None:
        return "utf-8"
    japanese = _decode(sample, "cp932") or ""
    is_common = re.search(rb"[\x81-\x9f]|[\xa6-\xdf]{3}", sample)
    return "cp932" if is_common and _JAPANESE.search(japanese) else "cp1252"


def decode(stored: bytes) -> str:
    """Decode a label from a binary file."""
    stored = stored.partition(b"\0")[0]
    return stored.decode(encoding_of(stored + b" "), errors="replace").strip()


def check_is_text(start: str) -> None:
    if not start.strip():
        raise BadFileError("it is empty. Copy or export it again.", "empty")
    if len(re.findall(r"[\0-\x08\x0e-\x19]", start.rstrip("\0")[:4096])) > 8:
        raise BadFileError(
            "it is in no format that Myophony reads. Export it as CSV, C3D or EDF.",
            "unknown_format",
        )


def _decode(sample: bytes, encoding: str) -> str | None:
    try:
        # The sample may end inside a character, which an incremental decoder allows.
        return codecs.getincrementaldecoder(encoding)().decode(sample)
    except UnicodeDecodeError:
        return None

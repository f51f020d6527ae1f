"""Opening a text file whose encoding nobody states."""

import codecs
import re
from io import SEEK_END, TextIOWrapper
from pathlib import Path
from typing import BinaryIO

from myophony.recordings.faults import BadFileError, reading

_SAMPLE_BYTES = 2**18
_SMALL_FILE_BYTES = 2**25
_LONGEST_LINE = 2**20
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Accented Latin letters also decode as code page 932, but as lone and rare kanji.
_JAPANESE = re.compile(r"[\u3040-\u30ff\u4e00-\u9fff]{2}|[右左μ°\uff08\uff09]|[\uff66-\uff9f]{3}")


class TextFile:
    """Gives whole lines as UTF-8, ended by LF or CR LF, whatever the file holds."""

    def __init__(self, file: BinaryIO) -> None:
        sample = file.read(_SAMPLE_BYTES)
        self._size_bytes = file.seek(0, SEEK_END)
        self.encoding = encoding_of(sample)
        is_wide = self.encoding.startswith(("utf-16", "utf-32"))
        is_marked = self.encoding == "utf-8-sig"
        # Most files are ASCII under their header, and decoding would take as long as parsing.
        needs_decoding = is_wide or re.search(rb"\r[^\n]", sample)
        file.seek(len(codecs.BOM_UTF8) if is_marked and not needs_decoding else 0)
        self._file = file
        self._decoder = TextIOWrapper(file, self.encoding, "replace") if needs_decoding else None

    @property
    def share_read(self) -> float:
        return self._file.tell() / max(self._size_bytes, 1)

    def read_lines(self, size: int) -> bytes:
        """About `size` bytes, and the rest of the line that they end in."""
        if self._decoder:
            text, rest = self._decoder.read(size), self._decoder.readline(_LONGEST_LINE)
            lines, end = (text + rest).encode(), rest.encode()
        else:
            # Looking for the end first saves joining two parts, which would copy the whole file.
            start = self._file.tell()
            self._file.seek(start + size)
            end = self._file.readline(_LONGEST_LINE)
            self._file.seek(start)
            lines = self._file.read(size + len(end))
            if not lines.isascii():
                lines = lines.decode(self.encoding, "replace").encode()
        if len(end.rstrip(b"\0")) >= _LONGEST_LINE:
            raise BadFileError(
                "a line is over a million characters long. "
                "Save it with one row for each sample and one column for each channel.",
                "too_large",
            )
        # A writer that died leaves zero bytes, and DOS programs end a file with Ctrl-Z.
        return lines.rstrip(b"\0\x1a")


def read_text(path: Path) -> str:
    """The start of a file: all of any that a person typed."""
    with reading(path), path.open("rb") as file:
        return TextFile(file).read_lines(_SMALL_FILE_BYTES).decode()


def encoding_of(sample: bytes) -> str:
    for mark, encoding in _MARKS:
        if sample.startswith(mark):
            return encoding
    even_zeros, odd_zeros = sample[::2].count(0), sample[1::2].count(0)
    if abs(even_zeros - odd_zeros) > len(sample) / 4:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    as_utf8 = codecs.getincrementaldecoder("utf-8")("replace").decode(sample)
    faults = as_utf8.count("\ufffd")
    if not faults or len(re.findall(r"[^\0-\x7f]", as_utf8)) > 4 * faults:
        return "utf-8"
    japanese = _as_japanese(sample)
    is_common = re.search(rb"[\x81-\x9f]|[\xa6-\xdf]{3}", sample)
    return "cp932" if is_common and _JAPANESE.search(japanese) else "cp1252"


def decode(stored: bytes) -> str:
    """Decode a label from a binary file."""
    stored = stored.partition(b"\0")[0]
    return stored.decode(encoding_of(stored + b" "), errors="replace").strip()


def check_is_text(start: str) -> None:
    if not start.strip():
        raise BadFileError("it is empty. Copy or export it again.", "empty")
    if len(re.findall(r"[\0-\x08\x0e-\x19]", start[:4096])) > 8:
        raise BadFileError(
            "it is in no format that Myophony reads. Export it as CSV, C3D or EDF.",
            "unknown_format",
        )


def _as_japanese(sample: bytes) -> str:
    try:
        # The sample may end inside a character, which an incremental decoder allows.
        return codecs.getincrementaldecoder("cp932")().decode(sample)
    except UnicodeDecodeError:
        return ""

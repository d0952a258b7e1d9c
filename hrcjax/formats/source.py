"""Read a file's bytes within the size limit, and decode them as text."""

import codecs
import sys
from pathlib import Path

from hrcjax.errors import InputError
from hrcjax.files import IN_USE
from hrcjax.model.faults import shown
from hrcjax.model.problem import MAX_FILE_BYTES

HDF5_SIGNATURE = b"\x89HDF\r\n\x1a\n"
COMPOUND_SIGNATURE = b"\xd0\xcf\x11\xe0"  # .xls, and any Office file with a password
WORKBOOK_SIGNATURES = (b"PK\x03\x04", COMPOUND_SIGNATURE)

# UTF-32 comes first, because its little-endian byte order mark starts with the same bytes as UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def check_size(size: int, what: str) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"{what} is past the limit of {MAX_FILE_BYTES // 10**6} MB.")


def read_bytes(path: Path) -> bytes:
    data = bytearray()
    try:
        check_size(path.stat().st_size, "The file")
        with path.open("rb") as file:
            while chunk := file.read(1 << 20):
                data += chunk
                check_size(len(data), "The file")  # the size of a pipe is not known in advance
    except OSError as error:
        is_locked = sys.platform == "win32" and isinstance(error, PermissionError) and path.is_file()
        cause = f"{IN_USE}. Close it there" if is_locked else error.strerror
        raise InputError(f"The file cannot be read: {cause}.") from None
    return bytes(data)


def unicode_text(data: bytes, encoding: str | None = None) -> str | None:
    """Decode with `encoding`, or else as UTF-8, UTF-16 or UTF-32. None if it is another encoding, such as cp1252."""
    known = encoding or _detect_unicode_encoding(data)
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        raise InputError(f"--encoding: {shown(encoding)} is no encoding. Try utf-8, cp1252 or gb18030.") from None
    except UnicodeError:
        if known:
            raise InputError(f"The file is not valid {known} text. Name its encoding with --encoding.") from None
        return None
    return text.lstrip("\ufeff").rstrip("\x1a")  # DOS programs end a file with Ctrl-Z


def any_text(data: bytes, encoding: str | None = None) -> str:
    """Like `unicode_text`, but read other encodings as Latin-1. That is enough for formats that use only ASCII."""
    text = unicode_text(data, encoding)
    return data.decode("latin-1").rstrip("\x1a") if text is None else text


def _detect_unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a byte order mark, recognise UTF-16 by the zero byte in each ASCII character.
    even, odd = data[0:2000:2], data[1:2000:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 3 and others.count(0) <= len(others) / 20:
            return encoding
    return None

"""Open a user's file, decode its text, and say where in it an error lies."""

import codecs
import contextlib
import difflib
import re
import stat
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from dpfoa.errors import InputError
from dpfoa.validation import limits

# UTF-32 comes first, as its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_ENCODING = re.compile(rb"<\?xml[^>]*encoding=[\"'](?!utf)([\w-]+)", re.IGNORECASE)
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}
_CODE_FENCE = re.compile(r"^```.*$", re.MULTILINE)


class Text(NamedTuple):
    """A file's characters, with ``\\n`` for every line end."""

    content: str
    guessed: bool
    """The file is in an unnamed code page, so its letters outside ASCII may be the wrong ones."""


@contextlib.contextmanager
def about(place: object) -> Iterator[None]:
    """Put a file's name or a key in front of any complaint made inside the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def require_readable(path: Path) -> None:
    """Refuse what is missing, locked, empty, too large or no ordinary file."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError("this is a folder or a device, not a file")
        path.open("rb").close()
    except FileNotFoundError:
        raise InputError(f"no such file{_nearest_file(path)}") from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if status.st_size == 0:
        raise InputError("the file is empty")
    limits.require_at_most("the file's size in bytes", status.st_size, limits.FILE_BYTES)


def _nearest_file(path: Path) -> str:
    names = {neighbour.name.lower(): neighbour.name for neighbour in path.parent.glob("*")}
    nearest = difflib.get_close_matches(path.name.lower(), names, n=1, cutoff=0.8)
    return f"; did you mean {names[nearest[0]]!r}?" if nearest else ""


def read_opening(path: Path) -> str:
    """The first lines of a file, to tell its format by; nothing if it cannot be read."""
    try:
        require_readable(path)
    except InputError:
        return ""
    with path.open("rb") as stream:
        data = stream.read(4096)
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8-sig")
    return data.decode(marked, "replace").replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: Path, encoding: str | None = None) -> Text:
    """Decode by ``encoding``, else by what the file declares, else as UTF-8 with stray bytes taken for Windows-1252."""
    require_readable(path)
    data = path.read_bytes()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a workbook or an archive, not text: save the sheet as CSV")
    if data.startswith((b"\x1f\x8b", b"BZh91AY", b"\xfd7zXZ")):
        raise InputError("the file is compressed: unpack it first")
    encoding = encoding or _declared_encoding(data)
    try:
        decoded = data.decode(encoding) if encoding else data.decode("utf-8", "surrogateescape")
    except UnicodeError as error:
        raise InputError(f"the text is not {encoding}: {error}") from None
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {encoding!r}") from None
    if "\0" in decoded:
        raise InputError("this is a binary file, not text")
    content = decoded if decoded.isascii() else decoded.translate(_WINDOWS_1252)
    guessed = content != decoded
    # A final Ctrl-Z is what DOS tools end a file with.
    content = content.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return Text(_CODE_FENCE.sub("", content), guessed)


def _declared_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if declaration := _XML_ENCODING.match(data):
        return declaration[1].decode()
    # UTF-16 without a mark shows itself by the zero byte beside every ASCII character.
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if abs(even - odd) > min(len(data), 4096) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None

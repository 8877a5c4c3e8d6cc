"""Source text as people save it, made plain; and text made safe to show in a message."""

import codecs
from contextlib import suppress

from ..machine.throws import Fault, Throw

TELLING_BYTES = 4  # So many at the start of a text show its encoding.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DOS_END = b"\x1a"


def wide_encoding(start: bytes) -> str | None:
    """The encoding of a text that starts with the mark of UTF-16 or UTF-32, or with ASCII in UTF-16."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    for low, high, encoding in ((0, 1, "utf-16-le"), (1, 0, "utf-16-be")):
        if start[high:TELLING_BYTES:2] == b"\0\0" and all(9 <= c < 127 for c in start[low:TELLING_BYTES:2]):
            return encoding
    return None


def as_utf8(data: bytes, name: str) -> bytes:
    """Text in UTF-16 or UTF-32 is converted. Bytes of a legacy code page stay as they are."""
    if not (encoding := wide_encoding(data)):
        return data
    try:
        return data.decode(encoding).encode()
    except UnicodeError:
        raise not_valid(name, encoding) from None


def plain_source(data: bytes, name: str) -> bytes:
    """The lines of a text as the text interpreter gets them, parted by line feeds."""
    return plain_lines(data.replace(b"\r\n", b"\n").replace(b"\r", b"\n"), name)


def text_end(data: bytes) -> int:
    """The length of a text without a DOS end mark, and the padding after that."""
    end = data.find(_DOS_END, len(data.rstrip(_DOS_END + b"\0\r\n")))
    return len(data) if end < 0 else end


def plain_lines(data: bytes, name: str, line: int = 1) -> bytes:
    """Text from that line on, without byte-order marks, which joined files keep, or a padded DOS end mark."""
    data = data.removeprefix(codecs.BOM_UTF8).replace(b"\n" + codecs.BOM_UTF8, b"\n")
    data = data[: text_end(data)]
    if (null := data.find(b"\0")) >= 0:
        line += data.count(b"\n", 0, null)
        raise Fault(
            Throw.FILE_FAILED, f"{name} is a binary file, not Forth source: line {line} has a NUL byte"
        )
    return data


def not_valid(name: str, encoding: str) -> Fault:
    return Fault(Throw.FILE_FAILED, f"{name} starts as {encoding[:6].upper()}, but is damaged or cut short")


def printable(text: str) -> str:
    """The text with control characters, and bytes that are not UTF-8, escaped."""
    if text.isprintable():
        return text
    with suppress(UnicodeError):  # Under an ASCII locale, a path's UTF-8 arrives as single bytes.
        text = text.encode(errors="surrogateescape").decode(errors="surrogateescape")
    return "".join(map(_escaped, text))


def _escaped(character: str) -> str:
    code = ord(character)
    if character.isprintable():
        return character
    if character == "\t":
        return " "
    if 0xDC80 <= code <= 0xDCFF:
        return f"\\x{code & 0xFF:02x}"
    return f"\\x{code:02x}" if code < 0x80 else f"\\u{code:04x}"

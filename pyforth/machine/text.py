"""Source text as people save it, made plain; and text made safe to show in a message."""

import codecs

from .throws import Fault, Throw

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DOS_END = b"\x1a"


def plain_source(data: bytes, name: str) -> bytes:
    """The text in UTF-8 with line feeds. Bytes of a legacy code page stay as they are."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            try:
                data = data.decode(encoding).encode()
            except UnicodeError:
                raise Fault(Throw.FILE_FAILED, f"{name} is not valid {encoding.upper()}") from None
            break
    if b"\0" in data:
        raise Fault(Throw.FILE_FAILED, f"{name} is a binary file, not Forth source")
    data = data.removeprefix(codecs.BOM_UTF8).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.rstrip(_DOS_END)


def printable(text: str) -> str:
    """The text with control characters, and bytes that are not UTF-8, escaped."""
    return text if text.isprintable() else "".join(map(_escaped, text))


def _escaped(character: str) -> str:
    code = ord(character)
    if character.isprintable():
        return character
    if character == "\t":
        return " "
    if 0xDC80 <= code <= 0xDCFF:
        return f"\\x{code & 0xFF:02x}"
    return f"\\x{code:02x}" if code < 0x80 else f"\\u{code:04x}"

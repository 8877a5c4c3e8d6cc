"""The profile that the native interpreter keeps: two counts of 32 bits for each cell of a thread.

Addresses that lie far apart may share their counts, which are only advice.
"""

from ..machine import layout as at
from ..machine.image import Image

ARRIVALS = 0  # At a word or a loop's head.
HAS_CODE = 0xFFFF_FFFF  # A count that is due at the next arrival, and stays so.
LEAKS = at.PROFILE_SIZE // 2  # Added to an address, where the side exits to it are counted as arrivals.
# What the other count says depends on the item:
#   a branch     how often it went on; and that of its operand, how often it jumped
#   an access    1, once it has reached into a stack
#   an execute   how sure the guess of its target is, up to SURE; and below that the guess's key
NOTE = 4
SURE, KEY_BITS = 15, 28


def _start(image: Image, address: int, which: int) -> int:
    return image.layout.tables + at.PROFILE + (address & at.PROFILE_SIZE - at.CELL) + which


def _count(image: Image, address: int, which: int) -> int:
    start = _start(image, address, which)
    return int.from_bytes(image.memory[start : start + 4], "little")


def note(image: Image, address: int) -> int:
    return _count(image, address, NOTE)


def arrivals(image: Image, address: int) -> int:
    return _count(image, address, ARRIVALS)


def set_arrivals(image: Image, address: int, count: int) -> None:
    start = _start(image, address, ARRIVALS)
    image.memory[start : start + 4] = count.to_bytes(4, "little")


def guess(image: Image, address: int) -> tuple[int, bool]:
    """The thread that an `execute` is sure to run, or 0; and whether it runs that for a word of `does>`.

    A key is a quarter of the thread's address, plus one for such a word.
    """
    sureness, key = divmod(note(image, address), 1 << KEY_BITS)
    return (key & -2) << 2 if sureness == SURE else 0, bool(key & 1)

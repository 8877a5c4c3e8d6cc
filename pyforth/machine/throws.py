"""Throw codes, and the Python exceptions that become a Forth `throw` or end a run."""

from enum import IntEnum


class Throw(IntEnum):
    """The codes that the system throws. Forth sees each as a constant, such as `undefined-word`."""

    ABORTED = -1
    ABORTED_WITH_TEXT = -2
    STACK_OVERFLOW = -3
    STACK_UNDERFLOW = -4
    RETURN_STACK_OVERFLOW = -5
    RETURN_STACK_UNDERFLOW = -6
    DICTIONARY_OVERFLOW = -8
    INVALID_ADDRESS = -9
    DIVISION_BY_ZERO = -10
    OUT_OF_RANGE = -11
    TYPE_MISMATCH = -12
    UNDEFINED_WORD = -13
    COMPILE_ONLY_WORD = -14
    INVALID_FORGET = -15
    MISSING_NAME = -16
    PICTURE_OVERFLOW = -17
    PARSED_STRING_OVERFLOW = -18
    NAME_TOO_LONG = -19
    UNSUPPORTED = -21
    CONTROL_MISMATCH = -22
    INVALID_NUMBER = -24
    USER_INTERRUPT = -28
    COMPILER_NESTING = -29
    NOT_CREATED = -31
    INVALID_NAME = -32
    BLOCK_READ_FAILED = -33
    BLOCK_WRITE_FAILED = -34
    INVALID_BLOCK = -35
    FILE_FAILED = -37
    NO_SUCH_FILE = -38
    UNEXPECTED_END = -39
    FLOAT_OUT_OF_RANGE = -43
    FLOAT_STACK_OVERFLOW = -44
    FLOAT_STACK_UNDERFLOW = -45
    FLOAT_INVALID = -46
    ORDER_OVERFLOW = -49
    ORDER_UNDERFLOW = -50
    CONTROL_OVERFLOW = -52
    CHARACTER_IO_FAILED = -57
    ALLOCATE_FAILED = -59
    FREE_FAILED = -60
    RESIZE_FAILED = -61
    MALFORMED_XCHAR = -77
    SUBSTITUTE_FAILED = -78
    REPLACES_FAILED = -79
    NESTED_TOO_DEEPLY = -256
    PYTHON_EXCEPTION = -257
    SYSTEM_DAMAGED = -258
    TIME_LIMIT = -259


MEANINGS = {
    -1: "aborted",
    -2: "aborted",
    -3: "stack overflow",
    -4: "stack underflow",
    -5: "return stack overflow",
    -6: "return stack underflow",
    -7: "loops nested too deeply",
    -8: "dictionary overflow",
    -9: "invalid memory address",
    -10: "division by zero",
    -11: "result out of range",
    -12: "argument type mismatch",
    -13: "undefined word",
    -14: "interpreting a compile-only word",
    -15: "invalid forget",
    -16: "a name is missing",
    -17: "pictured output overflow",
    -18: "parsed string overflow",
    -19: "name too long",
    -20: "write to a read-only location",
    -21: "unsupported operation",
    -22: "control structure mismatch",
    -23: "misaligned address",
    -24: "invalid numeric argument",
    -25: "return stack imbalance",
    -26: "loop parameters unavailable",
    -27: "invalid recursion",
    -28: "user interrupt",
    -29: "compiler nesting",
    -30: "obsolescent feature",
    -31: "not a word made by create",
    -32: "invalid name argument",
    -33: "cannot read block",
    -34: "cannot write block",
    -35: "invalid block number",
    -36: "invalid file position",
    -37: "file error",
    -38: "no such file",
    -39: "unexpected end of file",
    -40: "invalid base for a float",
    -41: "loss of precision",
    -42: "float division by zero",
    -43: "float result out of range",
    -44: "float stack overflow",
    -45: "float stack underflow",
    -46: "invalid float argument",
    -47: "compilation word list deleted",
    -48: "invalid postpone",
    -49: "search order overflow",
    -50: "search order underflow",
    -51: "compilation word list changed",
    -52: "control-flow stack overflow",
    -53: "exception stack overflow",
    -54: "float underflow",
    -55: "float fault",
    -56: "quit",
    -57: "cannot send or receive a character",
    -58: "unbalanced [if], [else] or [then]",
    -59: "out of memory",
    -60: "invalid free",
    -61: "cannot resize",
    -77: "malformed extended character",
    -78: "substitute failed",
    -79: "replaces failed",
    -256: "input nested too deeply",
    -257: "Python exception",
    -258: "the program has damaged the system",
    -259: "time limit exceeded",
}
_FILE_WORDS = (
    "close-file create-file delete-file file-position file-size file-status flush-file open-file "
    "read-file read-line rename-file reposition-file resize-file write-file write-line"
)
MEANINGS.update({-62 - index: f"{word} failed" for index, word in enumerate(_FILE_WORDS.split())})


class Fault(Exception):
    """Raised by a primitive. The inner interpreter makes it a Forth `throw`, which `catch` can take."""

    def __init__(self, code: int, detail: str = "", place: int = 0) -> None:
        self.code = int(code)
        self.detail = detail
        self.place = place  # Where to point in the source, if not at the word being interpreted.


class Stop(Exception):
    """Ends a run of the inner interpreter. No Forth `catch` sees it."""


class Halt(Stop):
    """The word that Python asked for has returned."""


class Bye(Stop):
    """The program asked to end."""

    def __init__(self, status: int) -> None:
        self.status = status


class Uncaught(Stop):
    """A throw found no `catch`, or is of a kind that none may take."""

    def __init__(self, code: int, detail: str = "") -> None:
        self.code = int(code)
        self.detail = detail


class ForthError(Exception):
    """A throw that no `catch` took. `str()` of it is the report that the command prints."""

    __module__ = "pyforth"

    code: int = 0
    """The throw code."""
    message: str = ""
    """What went wrong, such as `undefined word: foo`."""
    place: str | None = None
    """Where in the source, as `file:line:column`, if any source was being read."""
    callers: tuple[str, ...] = ()
    """The Forth words that were running, innermost first."""
    _detail = ""  # What the message adds to the meaning of the code.

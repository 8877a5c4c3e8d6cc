"""The memory map of the image. docs/architecture.md draws it.

Addresses, offsets and limits that Forth also needs are collected in CONSTANTS and FIELDS, from which
the boot interpreter defines them as internal words, so that each is written down once.
"""

from itertools import count, islice

CELL = 8
KIB = 1 << 10
MIB = 1 << 20

CONSTANTS: dict[str, int] = {}
FIELDS: dict[str, int] = {}


def _constant(name: str, value: int) -> int:
    CONSTANTS[name] = value
    return value


def _field(name: str, cells: int) -> int:
    FIELDS[name] = cells * CELL
    return cells * CELL


def aligned(address: int) -> int:
    return (address + CELL - 1) & -CELL


# Limits.
MAX_NAME = _constant("max-name", 255)
MAX_LINE = _constant("max-line", 4 * MIB)
MAX_ORDER = _constant("max-order", 32)
MAX_SOURCES = _constant("max-sources", 50_000)
MAX_INCLUDES = 2_000
MAX_FILE = 64 * MIB  # Of source.
MAX_NESTED_TEXT = 256 * MIB  # Of all the source files that are being interpreted.
MAX_OPEN_FILES = 10_000
MAX_CONTROLS = _constant("max-controls", 50_000)
MAX_LOCALS = _constant("max-locals", 10_000)
LONGEST_STEP = 16 * MIB  # Bytes that a primitive copies without a look at the alarm.
TRACE_CELLS = 128
BUCKETS = 32_749

# The regions of fixed size. Those below SYSTEM are read-only once the system is built.
PAGE = 4 * KIB
SYSTEM = _constant("system-start", 1 * MIB)
HASH_TABLE = _constant("hash-table", SYSTEM + 512 * KIB)
SYSTEM_END = 2 * MIB
LINES = _constant("line-buffers", SYSTEM_END)
STRINGS = _constant("strings-start", LINES + 4 * MAX_LINE)
ARGUMENTS = _constant("strings-end", STRINGS + 4 * MAX_LINE)
LOCAL_NAMES = _constant("local-names", ARGUMENTS + 4 * MIB)
CONTROLS = _constant("controls", LOCAL_NAMES + 4 * MIB)
SAVED_SOURCES = _constant("saved-sources", CONTROLS + 4 * MIB)
WIDTHS = _constant("widths", SAVED_SOURCES + 6 * MIB)  # A byte for each character: xchar.fs fills them in.
DATA_SPACE = _constant("data-start", WIDTHS + 2 * MIB)

# The first page is invalid to Forth, which makes it a safe place for what Python and native code tell
# each other. These are cell indices.
_private = count(8)
ALARM, C_STACK_LIMIT, C_STACK_END, DERIVED_TOP = islice(_private, 4)
IP, SP, RP, FP, LP = islice(_private, 5)
TABLES, THREAD_CELLS = islice(_private, 2)  # Where the tables begin; how many cells can hold a thread.
FAULT_CODE, FAULT_KIND, FAULT_ADDRESS, FAULT_LENGTH = islice(_private, 4)  # The last that native code threw.
PYTHONS_FAULT, PLAIN_FAULT, READ_FAULT, WRITE_FAULT, TEXT_FAULT = range(5)
SAMPLE_MASK, SAMPLE_PERIOD, SAMPLE_LIMIT, SAMPLE_COUNT = islice(_private, 4)
# A bit for each standard descriptor that native code may write to; the last byte of its output, plus one.
DIRECT_STREAMS, LAST_SENT = islice(_private, 2)
# May native code use files by name? Up to which descriptor may it open them?
NAMES_FILES, LAST_DESCRIPTOR = islice(_private, 2)
LAST_FILE, UNSEEN_FILES = islice(_private, 2)  # The newest id; the count of files that Python has yet to see.
HAS_MISSED = next(_private)  # Was it native code that last missed a file? MISSED_NAME then has the name.
BLOCK_CLOCK, LAST_BLOCK = islice(_private, 2)  # The count of uses of blocks; the last one's entry, or 0.
BLOCK_BUFFERS = _constant("#block-buffers", 32)
BLOCKS = next(_private)  # An entry for each buffer:
BLOCK_NUMBER, BLOCK_USED, BLOCK_UPDATED, BLOCK_ENTRY = range(4)  # it is free if its time of use is 0.
SAMPLES = BLOCKS + BLOCK_BUFFERS * BLOCK_ENTRY  # Addresses where the native interpreter has been busy.
SAMPLE_ROOM = 128
# And these are addresses.
FAULT_TEXT = (SAMPLES + SAMPLE_ROOM) * CELL
FAULT_TEXT_SIZE = 1000  # Bytes that a fault adds to its message.
SCRATCH = FAULT_TEXT + FAULT_TEXT_SIZE  # For what native code hands to the C library.
SCRATCH_SIZE = PAGE - SCRATCH

# A window is the buffer of an open file. File id n has window n modulo their number, if that was free.
# Its cells come first: host/window.py explains them.
WINDOW_KEY, WINDOW_DESCRIPTOR, WINDOW_OFFSET, WINDOW_NEXT, WINDOW_END, WINDOW_COUNT, WINDOW_ROOM = range(7)
WINDOW_OWNER = 7  # The id of the file that has the window, or 0.
WINDOW_ACCESS = 8  # For a file that native code has opened and Python has yet to see: the flag, plus one.
WINDOW_NAME, WINDOW_DATA = 9 * CELL, 64 * CELL  # Such a file's name, which ends with a zero; and the buffer.
WINDOW_SIZE = 32 * KIB
WINDOWS = 2048  # Enough for the most nested includes. Python alone reads and writes the files beyond.
STDIN, STDOUT, STDERR = 1, 2, 3

# Beyond the stacks, and so beyond Forth's reach, lie the tables. These are offsets into them.
MISSED_NAME = STDERR * WINDOW_SIZE + WINDOW_NAME  # That stream has no other use for its window.
PROFILE = WINDOWS * WINDOW_SIZE  # Two counts for each cell of a thread, by its address modulo the size.
PROFILE_SIZE = 16 * MIB
ENTRIES = PROFILE + PROFILE_SIZE  # For each cell that can hold a thread, its optimised code.

# Read-only cells at the start of the kernel: the bounds that depend on the options, and ways in.
_fixed = count(PAGE, CELL)
DATA_END = _constant("'data-end", next(_fixed))
HEAP_START = _constant("'heap-start", next(_fixed))
HEAP_END = _constant("'heap-end", next(_fixed))
CLOSURES_START = _constant("'closures-start", next(_fixed))
CLOSURES_END = _constant("'closures-end", next(_fixed))
SP0 = _constant("'sp0", next(_fixed))
RP0 = _constant("'rp0", next(_fixed))
FP0 = _constant("'fp0", next(_fixed))
LP0 = _constant("'lp0", next(_fixed))
UNWIND = _constant("'unwind", next(_fixed))
LAUNCH = next(_fixed)  # The thread `execute (halt)`, through which Python runs a word.
KERNEL = LAUNCH + 2 * CELL

_free = SYSTEM


def _variable(name: str, cells: int = 1) -> int:
    global _free
    _free += cells * CELL
    return _constant(name, _free - cells * CELL)


# System variables that Python reads or writes. The kernel allots its others after them.
SYSTEM_HERE = _variable("system-dp")
DP = _variable("dp")
CODE_END = _variable("code-end")
LATEST = _variable("last-header")
STATE = _variable("'state")
BASE = _variable("'base")
CURRENT = _variable("current")
WORDLISTS = _variable("wordlists")
FORTH_WORDLIST = _variable("forth-list", 4)
INTERNAL_WORDLIST = _variable("internal-list", 4)
ORDER_COUNT = _variable("#order")
ORDER = _variable("search-order", MAX_ORDER)  # The last entry is searched first.
HANDLER = _variable("handler")
THROWN = _variable("thrown")
THROW_DEPTH = _variable("throw-depth")  # rp@ at the last throw, or 0 once that is forgotten.
THROW_NOTES = _variable("throw-notes")  # The bits below: what Python knows of the last throw.
HAS_FAULT, HAS_PLACES, HAS_STRING = 1, 2, 4
EXCERPT_SIZE = 400  # Of a string that a throw has closed, so many bytes are kept, around the word at fault:
EXCERPT = _variable(
    "excerpt", 3 + EXCERPT_SIZE // CELL
)  # their count, the word's start and length, and they.
UNWINDING = _variable("unwinding")
ABORT_TEXT = _variable("abort-text", 2)
TRACE_COUNT = _variable("#trace")
TRACE = _variable("trace", TRACE_CELLS)
RING_USED = _variable("ring-used")  # How far the temporary strings reach beyond STRINGS.
ARGC = _variable("'argc")
ARGV = _variable("'argv")
SOURCE_PATH = _variable("source-path")  # Gforth's `fpath`: 0, or a length cell and folders.
CONSOLE_MODE = _variable("console-mode")  # What `quit` does with the user input device.
NO_CONSOLE = _constant("no-console", 0)
PROGRAM_CONSOLE = _constant("program-console", 1)
INTERACTIVE_CONSOLE = _constant("interactive-console", 2)

# The input source. `push-source` saves these cells, as one frame, in SAVED_SOURCES.
SOURCE_DEPTH = _variable("#sources")
SOURCE = TEXT = _variable("source-text")
LENGTH = _variable("source-length")
TO_IN = _variable("'>in")
SOURCE_ID = _variable("'source-id")
BLK = _variable("'blk")
FILE = _variable("source-file")  # The file that `refill` reads, or 0 for a string or a block.
ORIGIN = _variable("source-origin")
LINE = _variable("source-line")
LINE_POSITION = _variable("line-position")
LINE_BUFFER = _variable("line-buffer")
TOKEN = _variable("token-start")
TOKEN_LENGTH = _variable("token-length")
OPEN_CONDITIONALS = _variable("#conditionals")
CONDITIONAL_PLACE = _variable("conditional-place")
COMMENT_PLACE = _variable("comment-place")
SOURCE_FRAME = _constant("/source", _free - SOURCE)
SYSTEM_FREE = _free

# A header, from its name token.
LINK = _field(">link", 0)
HASH_LINK = _field(">hash-link", 1)
WORDLIST = _field(">wordlist", 2)
FLAGS = _field(">flags", 3)
XT = _field(">xt", 4)
COMPILER = _field(">compiler", 5)
PLACE = _field(">place", 6)
NAME = _field(">name-field", 7)
IMMEDIATE = _constant("immediate-flag", 1)
COMPILE_ONLY = _constant("compile-only-flag", 2)
HIDDEN = _constant("hidden-flag", 4)
EXACT_CASE = _constant("exact-case-flag", 8)  # The name is found only as it was written.
QUIET = _constant("quiet-flag", 16)  # Defining the name again gives no warning.

# A code field, from its execution token.
TRAITS = _field(">traits", -2)  # A colon definition's type markers; the store words of a value.
HEADER = _field(">header", -1)
AUX = _field(">aux", 1)  # A colon definition's end; the thread of a does> word; else the body.
BODY = _field("xt>body", 2)

# A word list.
LAST_WORD = _field(">last-word", 0)
OLDER_WORDLIST = _field(">older-list", 1)
WORDLIST_NAME = _field(">list-name", 2)
WORDLIST_FLAGS = _field(">list-flags", 3)  # Those that each of its words starts with.

DEFAULT_MEMORY = 512 * MIB
LARGE_HEAP = 1280 * MIB  # With it the image is still under 2 GiB, so that its bounds fit in an instruction.
DEFAULT_STACK = 1 << 20
MIN_MEMORY, MAX_MEMORY = 64 * KIB, 1 << 40
MIN_STACK, MAX_STACK = 256, 1 << 32


class Layout:
    """The regions whose size the user chooses. Stacks count cells. The heap is usually half of memory."""

    def __init__(
        self,
        memory: int = DEFAULT_MEMORY,
        data_stack: int = DEFAULT_STACK,
        return_stack: int = DEFAULT_STACK,
        heap: int = 0,
    ) -> None:
        if not MIN_MEMORY <= memory <= MAX_MEMORY:
            raise ValueError(f"memory must be from {MIN_MEMORY} to {MAX_MEMORY} bytes")
        if not MIN_STACK <= min(data_stack, return_stack) <= max(data_stack, return_stack) <= MAX_STACK:
            raise ValueError(f"a stack must hold from {MIN_STACK} to {MAX_STACK} cells")
        quarter = memory // 4 & -PAGE
        self.heap = DATA_SPACE + quarter
        self.closures = self.heap + (heap or 2 * quarter)
        self.data_stack = self.closures + quarter
        self.return_stack = self.data_stack + data_stack * CELL
        self.float_stack = self.return_stack + return_stack * CELL
        self.locals_stack = self.float_stack + data_stack * CELL
        self.end = self.locals_stack + 2 * return_stack * CELL
        self.tables = (self.end + 2 * PAGE) & -PAGE
        self.size = self.tables + ENTRIES + self.heap

    def bounds(self) -> dict[int, int]:
        """The read-only cells through which Forth learns this layout."""
        return {
            DATA_END: self.heap,
            HEAP_START: self.heap,
            HEAP_END: self.closures,
            CLOSURES_START: self.closures,
            CLOSURES_END: self.data_stack,
            SP0: self.return_stack,
            RP0: self.float_stack,
            FP0: self.locals_stack,
            LP0: self.end,
        }

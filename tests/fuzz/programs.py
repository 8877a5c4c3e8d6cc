"""Random programs. Most of each is sound, so that its faults are met deep in the system.

A program is a list of lines, as bytes. It goes on after a line that throws, as at the prompt.
"""

from pyforth.machine import layout as at
from pyforth.primitives import everything  # noqa: F401
from pyforth.primitives.declare import PRIMITIVES

from .words import system_words

SMALL = [0, 1, 1, 2, 2, 3, 4, 5, 7, 8, 10, 16, 33]
EDGES = [
    *[-1, -2, -8, 32, 36, 37, 63, 64, 127, 128, 255, 256, 1023, 1024, 4095, 4096, 0xD800, 0x10FFFF, 0x110000],
    *[2**20, 2**24, 2**31 - 1, 2**31, -(2**31), 2**32, 2**62, 2**63 - 8, 2**63 - 1, -(2**63), 1 - 2**63],
]
FLOATS = """
0e,-0e,1e,-1.5e,0.1e,1e15,9.3e18,1e38,1e39,1.7e308,-1.7e308,5e-324,0e 0e f/,1e 0e f/,-1e 0e f/
""".strip().split(",")
ADDRESSES = ["pad", "pad", "pad", "here", "here 64 +", "pad 3 +", "16 allocate drop"]
PLACES = [
    *["here", "here", "latest", "latest", "latestxt", "latestxt", "sp@", "rp@", "fp@", "sp0 IT", "rp0 IT"],
    *["source drop", "get-current", "context", "base", ">in", "state", "blk", "' dup", "4096", "0"],
    *["24 allocate drop", "40 allocate drop 8 allocate 2drop dup free drop", "1 [: ;] curry"],
]
TEXTS = [
    "",
    "a",
    "dup",
    "1 2 +",
    "%a%",
    "-12.5e3",
    "é€😀",
    "x y z",
    ": t",
    "[if]",
    "core",
    "( x",
    "1e",
    "9" * 50,
]
CLOSERS = {"quote": '"', "paren": ")"}
NAMES = ["a", "b", "c", "d", "e"]
DEFINITIONS = [
    *["variable IT", "{x} constant IT", "{x} value IT", "defer IT", "defer IT {xt} is IT", "marker IT"],
    *["create IT {x} , {x} ,", "{r} fvalue IT", "{x} {x} 2value IT", "vocabulary IT also IT definitions"],
    *["synonym IT {name}", "{xt} constant IT", "{xt} alias IT", "0 {u} +field IT drop"],
    *["{u} allocate drop constant IT", ": IT create , does> {body} ; {x} IT {new}"],
    *[": IT {body} ; immediate", ": IT _i64 _ptr {body} ;", ":noname {body} ; constant IT"],
    *[": IT {body} {soup} ;", ": IT {body} [ {soup} ] {body} ;"],
]
READERS = [
    *["see IT", "see IT", "{x} {x} dbg IT", "' IT .effect", "' IT .quot", "' IT quot-uncons .quot drop"],
    *[": t _i64 IT ;", "' IT dup >body {cell} + quot=", "' IT {cell} + .quot", "' IT {cell} + .effect"],
]
TOOLS = [
    *READERS,
    *["help IT", "locate IT", "forget IT", "{wid} >order words", "dupp", "{xt} ~~"],
    *["{xt} .quot", "{xt} .effect", "{xt} effect", "{xt} quot-uncons .quot .quot", "{xt} {xt} quot=", "gc"],
    *["{x} to IT", "{u} negate allot", "order", "{x} {x} ' IT catch", "{x} {x} IT", "{x} {x} IT", ".s f.s"],
]
STRUCTURES = [
    *[
        "{x} if {body} then",
        "dup if {body} else {body} then",
        "{u} 0 ?do {body} loop",
        "3 0 do i {body} loop",
    ],
    *["0 9 do {body} -4 +loop", "4 for {body} i 2 = ?leave next", "{x} >r {body} r>", "ahead {body} then"],
    *["3 begin dup while >r {body} r> 1- repeat", "begin {body} {x} until", "[: {body} ;] catch"],
    *["{x} case 1 of {body} endof {x} of {body} endof endcase", "[: {body} ;] execute", "dup ?exit"],
    *["{x} {{: p | q :}} p {body} to q", "{r} {x} {x} {{: f: p d: q :}} p q {body} +to p"],
    *["{x} << p >> [[: 1 +to p {body} ;]] dup execute", "{x} [: {body} ;] curry {xt} compose call"],
    *["r> drop", "r> r> swap >r >r", "{x} >r", "r> cell+ >r", "depth 9 < if 1 recurse then", "{poke}"],
    *["{x} {place} {offset} + @ +", "{x} {x} {x}", "{text} evaluate", "{place} {offset} + rp!"],
]
POKES = ["!", "!", "!", "+!", "c!", "w!", "tuck @ xor swap !", "{u} rot fill", "{place} swap {u} move drop"]
FILES = """
s" f" r/w create-file drop value f  s\\" 1 .\\r\\n: g 2 ;\\n( x" f write-line drop  0. f reposition-file drop
""".strip()
FILE_STEPS = [
    *[
        "pad {u} f read-line",
        "pad {x} f read-file",
        "{text} f write-line",
        "pad {x} f write-file",
        "f flush-file",
    ],
    *["{x} 0 f reposition-file", "{u} 0 f resize-file", "f file-size", "f file-position", "f close-file"],
    *['s" f" {u} open-file drop to f', "{text} {u} create-file drop to f", "{text} open-dir drop to f"],
    *[
        "f include-file",
        's" f" included',
        "{text} required",
        's" f" {text} rename-file',
        "{text} delete-file",
    ],
    *["source-id to f", "stdin to f", "f file-eof?", "f slurp-fid", "{text} open-blocks", "{poke}", "{body}"],
    *["{x} block", "{u} block {u} {x} fill update", "{u} load", "{u} list", "flush", "empty-buffers"],
    *["{text} {u} block swap move update", "{text} system", "{text} r/o open-pipe", "refill"],
]
NUMERALS = [*"0123456789" * 3, *"-+.#$%&'eEdDxXfz_,", "0x", "e-", "é", "٣", "inf", "nan", "9" * 40, "0" * 300]
ODD_BYTES = [
    b"\xef\xbb\xbf",
    b"\xff\xfe",
    b"\xc2\xa0",
    b"\xe2\x80\x9c",
    b"\xed\xa0\x80",
    b"\r",
    b"\n",
    b"\x1a",
]
INTERNALS = 's" pyforth-internals" environment? drop >order'


class Writer:
    """Fills in templates: `{x}` calls the method x, and `IT` stands for one of the program's own words."""

    def __init__(self, random, rounds):
        self.random = random
        self.pick = random.choice
        self.rounds = rounds  # How often a driving loop may repeat, to make code hot.
        self.words = system_words()
        self.defined = []
        self.nesting = 0  # Of definitions and control structures.
        self.internal = random.random() < 0.15

    def __getitem__(self, name):
        return getattr(self, name)()

    def chance(self, percent):
        return self.random.random() * 100 < percent

    def some(self, part, most):
        return " ".join(part() for _ in range(self.random.randint(1, most)))

    def fill(self, template, name=None):
        if name:
            template = template.replace("IT", name.replace("{", "{{").replace("}", "}}"))
        return template.format_map(self)

    # Programs

    def program(self, kind):
        lines = [INTERNALS] * self.internal + getattr(self, f"of_{kind}")()
        return [line if isinstance(line, bytes) else line.encode() for line in lines]

    def of_words(self):
        parts = [self.definition, self.calls, self.calls, self.calls, self.tool, self.soup]
        return [self.pick(parts)() for _ in range(self.random.randint(2, 5))]

    def of_loops(self):
        return [self.definition(), self.colon(), self.driver(), self.pick([self.tool, self.driver])()]

    def of_stores(self):
        after = [self.calls, self.tool, self.tool, self.definition, self.driver]
        first = self.pick([self.colon, self.definition])
        return [first(), f"{self.some(self.poke, 2)} {self.pick(after)()}", self.pick(after)()]

    def of_threads(self):
        """A thread that no compiler would lay down, for the tools to read and the tiers to run."""
        if self.chance(50):
            lines = [self._define(": IT {items} ;")]
        else:
            lines = [self.colon()]
            lines.append(self.some(self.patch, 2))
        return [*lines, self.fill(self.pick(READERS), self.own()), self.driver()]

    def of_bytes(self):
        noise = self.random.randbytes(self.random.randint(1, 40))
        noise = noise if self.chance(10) else noise.replace(b"\0", b"")
        escaped = "".join(f"\\x{byte:02x}" for byte in noise[:12])
        reader = self.pick([word for word in self.words.public if word.inputs[-2:] in _STRINGS])
        return [self.pick([noise, self.mutant(), self.mutant()]), f'0 0 s\\" {escaped}" {reader.name}']

    def of_files(self):
        lines = [self.fill(self.pick(FILE_STEPS)) for _ in range(self.random.randint(4, 12))]
        looped = f": busy {self.rounds} 0 do {self.pick(lines)} clearstacks loop ;  busy"
        return [FILES, *(" ".join(lines[start : start + 3]) for start in range(0, len(lines), 3)), looped]

    def of_numbers(self):
        readers = ['0. s" ~" >number', 's" ~" >float', 's" ~" s>number? drop d.', "~ .s f.s", ": n ~ ; see n"]
        base = f"#{self.pick([*SMALL, *EDGES, 35, 34])} base ! " * self.chance(30)
        lines = [self.pick(readers).replace("~", self.numeral()) for _ in range(3)]
        return [base + lines[0], *lines[1:]]

    # Lines

    def definition(self):
        return self.colon() if self.chance(40) else self._define(self.pick(DEFINITIONS))

    def colon(self):
        return self._define(": IT {body} ;")

    def _define(self, template):
        name = self.pick(NAMES)
        line = self.fill(template, name)
        self.defined.append(name)
        return line

    def driver(self):
        call = self.pick(["['] IT catch", "['] IT catch", "IT"])
        rounds = self.pick([3, self.rounds])
        return self.fill(f":noname {rounds} 0 do {{x}} i {call} clearstacks loop ; execute", self.own())

    def tool(self):
        return self.fill(self.pick(TOOLS), self.own() if self.chance(85) else self.name())

    def calls(self):
        return self.some(self.call, 3)

    def soup(self):
        return self.some(lambda: self.pick([self.name, self.name, self.x])(), 5)

    def mutant(self):
        line = bytearray(self.pick([self.definition, self.calls])().encode())
        for _ in range(self.random.randint(1, 3)):
            start = self.random.randrange(len(line) + 1)
            piece = self.pick([b"", bytes([self.random.randrange(1, 256)]), self.pick(ODD_BYTES)])
            line[start : start + self.random.randrange(3)] = piece
        return bytes(line)

    # Phrases

    def word(self):
        return self.pick(self.words.internal if self.internal and self.chance(40) else self.words.public)

    def call(self):
        """A word with inputs of the kinds that it asks for; or, at times, of any kind."""
        word = self.word()
        while word.compile_only and not self.chance(30 if self.nesting else 5):
            word = self.word()
        inputs, phrases = list(word.inputs), []
        while inputs:
            if inputs[:2] in _STRINGS and self.chance(70):
                phrases.append(self.text())
                del inputs[:2]
            else:
                kind = _KINDS.get(inputs.pop(0), "x")
                phrases.append(self["x" if self.chance(6) else kind])
        return " ".join([*phrases, word.name, *map(self.parsed, word.parsed)])

    def parsed(self, what):
        closer = CLOSERS.get(what.partition("<")[2].rstrip(">"))
        return self.pick(TEXTS) + closer if closer else self.name()

    def body(self):
        self.nesting += 1
        parts = [self.call, self.call, self.own] + [self.structure] * (3 - self.nesting)
        text = self.some(lambda: self.pick(parts)(), 3 if self.nesting == 1 else 2)
        self.nesting -= 1
        return text

    def structure(self):
        return self.fill(self.pick(STRUCTURES))

    def poke(self):
        value = self.pick([self.x, self.x, self.place, self.opcode])()
        offset = "" if self.chance(25) else f"{self.offset()} + "
        return f"{value} {self.place()} {offset}{self.fill(self.pick(POKES))}"

    # Values

    def new(self):
        self.defined.append(self.pick(NAMES))
        return self.defined[-1]

    def own(self):
        return self.pick(self.defined[-3:] or ["dup"])

    def name(self):
        return self.own() if self.chance(30) else self.word().name

    def tick(self, name):
        return f"['] {name}" if self.nesting else f"' {name}"

    def u(self):
        return str(self.pick(SMALL if self.chance(80) else EDGES))

    def x(self):
        if self.chance(12):
            return self.pick([self.address, self.xt, lambda: str(self.random.getrandbits(64))])()
        return str(self.pick(SMALL if self.chance(60) else EDGES))

    def double(self):
        return f"{self.x()} {self.pick(['0', '-1', self.x()])}"

    def r(self):
        return self.pick(FLOATS)

    def text(self):
        return f's" {self.pick(TEXTS) if self.chance(75) else self.name().replace(chr(34), "")}"'

    def address(self):
        return self.pick(ADDRESSES) if self.chance(80) else self.place()

    def place(self):
        """An address that matters to the system."""
        if self.chance(25):
            return str(self.pick(self.words.variables))
        if self.chance(30):
            return self.tick(self.own())
        place = self.pick(PLACES)
        if self.nesting:
            return place.replace("' ", "['] ")
        return place.replace("rp@", "[: rp@ ;] execute")

    def offset(self):
        return str(self.random.randint(-8, 12) * at.CELL + self.chance(8) * self.random.randrange(at.CELL))

    def opcode(self):
        return str(self.primitive().opcode)

    def primitive(self):
        return self.pick(_WITH_OPERANDS if self.chance(60) else list(PRIMITIVES.values()))

    def items(self):
        return self.some(lambda: self.pick([self.item, self.item, self.body, self.u])(), 4)

    def item(self):
        primitive = self.primitive()
        cells = [str(primitive.opcode), *(self.operand() for _ in primitive.operands)]
        return f"[ {' , '.join(cells)} , ]"

    def operand(self):
        near = (
            f"{self.pick(['here', 'latestxt', 'latestxt >body'])} {self.pick([self.offset, self.cell])()} +"
        )
        return self.pick([near, near, self.u(), self.offset(), self.opcode(), f"' {self.name()} >body"])

    def patch(self):
        """A store into the thread of the newest word, whose end is in its code field."""
        template = "{operand} ' IT dup cell+ @ over - {cell} swap mod + !"
        return self.fill(template, self.defined[-1])

    def cell(self):
        return str(self.random.randint(0, 40) * at.CELL)

    def xt(self):
        if self.nesting > 2 or self.chance(50):
            return self.tick(self.name())
        return self.fill(self.pick(["[: {body} ;]", "{u} {xt} curry", "{xt} {xt} compose"]))

    def nt(self):
        return self.pick(["latest", f"{self.tick(self.name())} >name"])

    def wid(self):
        return self.pick(["forth-wordlist", "wordlist", "get-current", "environment-wordlist"])

    def fileid(self):
        return self.pick(["stdin", "stdout", "stderr", "source-id", "2"])

    def numeral(self):
        return "".join(self.pick(NUMERALS) for _ in range(self.random.randint(1, 6)))


_WITH_OPERANDS = [primitive for primitive in PRIMITIVES.values() if primitive.operands]
_STRINGS = [["c-addr", "u"], ["xc-addr", "u"]]
_KINDS = {
    **dict.fromkeys(["addr", "c-addr", "xc-addr"], "address"),
    **dict.fromkeys(["d", "ud"], "double"),
    **{kind: kind for kind in ["u", "r", "xt", "nt", "wid", "fileid"]},
}

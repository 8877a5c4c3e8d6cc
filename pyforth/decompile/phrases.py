"""The reader of threads: it groups a definition's items into the source words that compiled them.

Control structures are found by replaying the compiler's control-flow stack. Each branch is an entry on
it, and where the entry that a branch or label needs is not on top, the source gets a `cs-roll`. A note,
which stands for the word that compiled the items under it, takes their part in the control structures.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from enum import Enum, auto

from ..machine import layout as at
from ..machine.image import Image, unsigned
from ..machine.throws import Fault, Throw
from ..primitives.control import DEFER
from ..primitives.declare import Flow, Kind, Primitive
from ..threads import thread
from ..threads.thread import Item
from . import spelling

_BRACKETS = {Kind.QUOTATION: ("[:", ";]"), Kind.CLOSURE: ("[[:", ";]]")}
_DOES_WORDS = {"attach-does": "does>", "attach-constants": "const-does>"}
_LOCAL_VERBS = {Kind.LOCAL_FETCH: "", Kind.LOCAL_STORE: "to ", Kind.LOCAL_ADD: "+to "}


class Role(Enum):
    """What a phrase does to the structure of its definition."""

    WORD = auto()
    OPEN = auto()
    MIDDLE = auto()
    CLOSE = auto()


class Phrase:
    """A word of the source, with all that it parses, and the items that it compiled.

    If it holds a definition, `nested` is that xt, whose source goes between `text` and `closer`.
    The text is empty for items that no word of the source stands for.
    """

    __slots__ = ("text", "items", "role", "nested", "closer")

    def __init__(
        self, text: str, items: Sequence[Item] = (), role: Role = Role.WORD, nested: int = 0, closer: str = ""
    ) -> None:
        self.text = text
        self.items = items
        self.role = role
        self.nested = nested
        self.closer = closer


def read(image: Image, xt: int) -> list[Phrase]:
    """The phrases of a definition, without the word that ends it. A damaged thread is a Fault."""
    return _Reader(image, xt).read()


def read_literal(image: Image, address: int, with_next: bool) -> Phrase:
    """The phrase of the literal at an address, which may take in the item after it, as `." text"` does."""
    reader = _Reader(image, 0)
    for _ in range(1 + with_next):
        if not (item := thread.decode(image, address)):
            raise damaged(address)
        reader.items.append(item)
        address = item.next
    return reader.word(reader.items[0])


def called(item: Item) -> int:
    """The xt in the code field of which the item's operand lies, or 0 if it has no such operand."""
    return item.operands[0] - at.BODY if item.primitive.operands == ["body"] else 0


def damaged(address: int) -> Fault:
    return Fault(Throw.INVALID_ADDRESS, f"the code at {address} is damaged or unfinished, and has no source")


def _type_prefix(maker: Primitive) -> str:
    """How the declaration of a local names its type."""
    return "f: " if "F" in maker.cells else "d: " if maker.cells["S"][0] == 2 else ""


def _feed(zeros: list[Primitive], maker: Primitive) -> bool:
    """Do the zeros leave just what the maker of a local takes?"""
    left = (sum(zero.cells.get(stack, (0, 0))[1] for zero in zeros) for stack in "SF")
    return list(left) == [maker.cells.get(stack, (0, 0))[0] for stack in "SF"]


class _Reader:
    """A position is an index into `items`. A control-flow entry is the position of its branch."""

    def __init__(self, image: Image, xt: int) -> None:
        self.image = image
        self.xt = xt
        self.items: list[Item] = []
        self.covered: dict[int, list[Item]] = {}  # The position of an (as) -> the items that it stands for.
        self.positions: dict[int, int] = {}
        self.inside: dict[int, int] = {}  # The address of a covered item -> the position of its (as).
        self.hidden_thens: dict[int, list[int]] = defaultdict(list)  # An (as) -> the branches into it.
        self.thens: dict[int, set[int]] = defaultdict(set)  # A position -> the open branches to it.
        self.begins: dict[int, list[int]] = defaultdict(list)  # A position -> the branches back to it.
        self.open: list[int] = []
        self.whiles: set[int] = set()
        self.phrases: list[Phrase] = []
        self.position = 0

    def read(self) -> list[Phrase]:
        self.collect()
        for position, item in enumerate(self.items):
            for branch in self.branches(position):
                if branch.target <= item.address:
                    self.begins[self.target(branch)].append(position)
        self.labels()
        while self.position < len(self.items) - 1:
            item = self.items[self.position]
            _ = self.control(item) or self.local(item) or self.definition(item) or self.word(item)
            self.labels()
        if self.open or self.position >= len(self.items):
            raise damaged(self.items[self.open[-1] if self.open else -1].address)
        return self.phrases

    def collect(self) -> None:
        """List the items, but for those that the end of a scope or an (as) implies."""
        end, covered_to = self.xt + at.BODY, 0
        for item in thread.items(self.image, self.xt):
            end = item.next
            if item.address < covered_to:
                self.covered[len(self.items) - 1].append(item)
                self.inside[item.address] = len(self.items) - 1
                continue
            self.positions[item.address] = len(self.items)
            if item.kind is Kind.NOTE:
                covered_to = item.operands[0]
                self.covered[len(self.items)] = []
            if item.kind is not Kind.UNLOCALS:
                self.items.append(item)
        if (
            end != self.image.fetch(self.xt + at.AUX)
            or not self.items
            or self.items[-1].primitive.flow is not Flow.EXIT
        ):
            raise damaged(end)

    def target(self, item: Item) -> int:
        if item.target not in self.positions:
            raise damaged(item.address)
        return self.positions[item.target]

    def branches(self, position: int) -> list[Item]:
        """The item, if it is a branch; or those under a note that do not stay within it."""
        item = self.items[position]
        if item.kind is not Kind.NOTE:
            return [item] * (item.kind is Kind.BRANCH)
        branches = (each for each in self.covered[position] if each.kind is Kind.BRANCH)
        return [each for each in branches if self.inside.get(each.target) != position]

    def expect_label(self, branch: Item) -> None:
        """Note that the entry for this position is resolved where a forward branch goes."""
        if branch.target in self.inside:
            self.hidden_thens[self.inside[branch.target]].append(self.position)
        else:
            self.thens[self.target(branch)].add(self.position)

    def add(self, text: str, count: int = 1, role: Role = Role.WORD) -> Phrase:
        """Make a phrase of the next `count` items."""
        phrase = Phrase(text, self.items[self.position : self.position + count], role)
        self.phrases.append(phrase)
        self.position += count
        return phrase

    def ahead(self, count: int = 1) -> Item | None:
        """An item further on, if only this one leads to it."""
        position = self.position + count
        labelled = self.thens.get(position) or self.begins.get(position)
        return self.items[position] if position < len(self.items) and not labelled else None

    def next_name(self) -> str:
        """The name of the system's word that directly follows this item, if it is one."""
        item = self.ahead()
        if item and called(item):
            return thread.name_of(self.image, called(item)) if called(item) < at.DATA_SPACE else ""
        return item.name if item else ""

    def next_is(self, kind: Kind) -> bool:
        item = self.ahead()
        return item is not None and item.kind is kind

    def text(self, item: Item) -> str:
        return self.image.text(*item.operands[-2:])

    # Control structures.

    def labels(self) -> None:
        while waiting := self.thens.get(self.position):
            branch = next((entry for entry in reversed(self.open) if entry in waiting), -1)
            self.take(branch)
            waiting.remove(branch)
            self.add("then", 0, Role.WORD if branch in self.whiles else Role.CLOSE)
        for branch in reversed(self.begins.pop(self.position, [])):
            self.open.append(branch)
            self.add("begin", 0, Role.OPEN)

    def take(self, entry: int) -> None:
        """Bring an entry to the top of the control-flow stack, and drop it."""
        depth = next((depth for depth, other in enumerate(reversed(self.open)) if other == entry), None)
        if depth is None:
            raise damaged(self.items[min(self.position, len(self.items) - 1)].address)
        if depth:
            self.add(f"[ {spelling.number(self.image, depth)} cs-roll ]", 0)
        del self.open[-1 - depth]

    def take_innermost(self, kind: Kind) -> int:
        entry = next((entry for entry in reversed(self.open) if self.holds(entry, kind)), -1)
        self.take(entry)
        return entry

    def holds(self, position: int, kind: Kind) -> bool:
        return any(item.kind is kind for item in [self.items[position], *self.covered.get(position, [])])

    def take_if_next(self) -> bool:
        """Resolve the top entry, if it is a branch to just after this item."""
        waiting = self.thens.get(self.position + 1, set())
        if found := bool(self.open) and self.open[-1] in waiting:
            waiting.remove(self.open.pop())
        return found

    def control(self, item: Item) -> Phrase | None:
        kind, written = item.kind, item.primitive.written
        if kind is Kind.BRANCH:
            return self.backward(item) if item.target <= item.address else self.forward(item)
        if kind in (Kind.DO, Kind.CASE):
            self.open.append(self.position)
            return self.add(written, 1, Role.OPEN)
        if kind is Kind.LOOP:
            self.take_innermost(Kind.DO)
            return self.add(written, 1 + self.next_is(Kind.END_LOOP), Role.CLOSE)
        if kind is Kind.OF:
            self.thens[self.target(item)].add(self.position)
            self.open.append(self.position)
            return self.add("of", 1 + self.next_is(Kind.MATCHED), Role.OPEN)
        if kind is Kind.ENDOF:
            return self.end_of_clause(item)
        if kind is Kind.ENDCASE:
            self.take_innermost(Kind.CASE)
            return self.add("endcase", 1, Role.CLOSE)
        return self.add(written) if kind is Kind.LEAVE or item.primitive.flow is Flow.EXIT else None

    def end_of_clause(self, item: Item) -> Phrase:
        goes_back = item.target <= item.address
        if self.take_if_next():
            return self.add("contof" if goes_back else "endof", 1, Role.CLOSE)
        if not goes_back:
            raise damaged(item.address)
        self.take_innermost(Kind.CASE)
        return self.add("next-case", 2, Role.CLOSE)

    def forward(self, item: Item) -> Phrase:
        branch, top = self.position, self.open[-1] if self.open else -1
        is_else = item.primitive.flow is Flow.JUMP and self.take_if_next()
        self.expect_label(item)
        leaves_loop = branch < top and self.items[top].address < item.target
        if item.primitive.flow is Flow.FORK and leaves_loop:
            self.open.insert(-1, branch)
            self.whiles.add(branch)
            return self.add("while", 1, Role.MIDDLE)
        self.open.append(branch)
        if is_else:
            return self.add("else", 1, Role.OPEN if top in self.whiles else Role.MIDDLE)
        return self.add("if" if item.primitive.flow is Flow.FORK else "ahead", 1, Role.OPEN)

    def backward(self, item: Item) -> Phrase:
        self.take(self.position)
        if item.primitive.flow is Flow.FORK:
            return self.add("until", 1, Role.CLOSE)
        repeats = bool(self.open) and self.open[-1] in self.whiles and self.take_if_next()
        return self.add("repeat" if repeats else "again", 1, Role.CLOSE)

    # Locals.

    def local(self, item: Item) -> Phrase | None:
        if item.kind in _LOCAL_VERBS:
            label = item.operands[1]
            name = self.image.text(label + at.CELL, min(self.image.fetch(label), at.MAX_NAME))
            return self.add(_LOCAL_VERBS[item.kind] + name.rpartition(" ")[2])
        return self.declaration() if item.kind in (Kind.ZERO, Kind.NEW_LOCAL) else None

    def declaration(self) -> Phrase | None:
        """The thread makes the last name first, so those that start at zero come before the others."""
        taken: list[str] = []
        zeroed: list[str] = []
        names: set[str] = set()
        zeros: list[Primitive] = []
        count = 0
        while item := self.ahead(count + len(zeros)) if count or zeros else self.items[self.position]:
            if item.kind is Kind.ZERO and not taken:
                zeros.append(item.primitive)
                continue
            if item.kind is not Kind.NEW_LOCAL or (zeros and not _feed(zeros, item.primitive)):
                break
            prefix, space, name = self.text(item).rpartition(" ")  # Gforth's kinds are part of the label.
            if name.lower() in names:
                break
            names.add(name.lower())
            (zeroed if zeros else taken).append((prefix + space or _type_prefix(item.primitive)) + name)
            count, zeros = count + len(zeros) + 1, []
        words = ["{:", *reversed(taken), *["|"] * bool(zeroed), *reversed(zeroed), ":}"]
        return self.add(" ".join(words), count) if count else None

    # Nested definitions, and stretches that carry their own source.

    def definition(self, item: Item) -> Phrase | None:
        if item.kind is Kind.NOTE:
            return self.written_as(item)
        if item.kind is Kind.DOES_PART:
            written = _DOES_WORDS.get(self.next_name())
            phrase = self.add(written or "does>", 1 + bool(written))
        elif item.kind is Kind.SKIPPED:
            phrase = self.interpreted_quotation(item.nested)
        elif item.kind in _BRACKETS:
            phrase = self.add("")
            phrase.text, phrase.closer = _BRACKETS[item.kind]
        else:
            return None
        phrase.nested = item.nested
        return phrase

    def interpreted_quotation(self, xt: int) -> Phrase:
        item, use = self.ahead(), "drop ]"
        if item and item.kind is Kind.NUMBER and item.operands == [xt]:
            use = "] literal"
        elif item and called(item) == xt:
            use = "compile, ]"
        phrase = self.add("[ [:", 1 + (use != "drop ]"))
        phrase.closer = f";] {use}"
        return phrase

    def written_as(self, item: Item) -> Phrase:
        position, branches = self.position, self.branches(self.position)
        covered = self.covered[position]
        ended = self.hidden_thens.pop(position, [])
        ended += [position for branch in branches if branch.target <= item.address]
        for entry in ended:
            self.take(entry)
        if ends_loop := self.holds(position, Kind.LOOP):
            self.take_innermost(Kind.DO)
        onward = [branch for branch in branches if branch.target > item.address]
        for branch in onward:
            self.expect_label(branch)
        if opens := bool(onward) or self.holds(position, Kind.DO):
            self.open.append(position)
        closes = bool(ended) or ends_loop
        role = (Role.MIDDLE if opens else Role.CLOSE) if closes else Role.OPEN if opens else Role.WORD
        phrase = self.add(self.text(item), 1, role)
        phrase.items = [item, *covered]
        return phrase

    # Literals and calls.

    def word(self, item: Item) -> Phrase:
        image, kind = self.image, item.kind
        if kind is Kind.NUMBER and len(item.operands) == 1:
            return self.add(spelling.number(image, item.operands[0]))
        if kind is Kind.NUMBER:
            return self.add(spelling.number(image, item.operands[1] << 64 | unsigned(item.operands[0]), "."))
        if kind is Kind.FLOAT:
            return self.add(spelling.compiled_float(image, spelling.float_of(item.operands[0])))
        if kind is Kind.XT:
            return self.xt_literal(item.operands[0])
        if kind is Kind.STRING:
            return self.string(self.text(item))
        if kind is Kind.COUNTED:
            return self.add(f'c" {image.text(item.operands[0] + 1, max(0, item.operands[1] - 1))}"')
        if kind is Kind.TO:
            return self.assignment(item)
        if xt := called(item):
            return self.add("recurse" if xt == self.xt else spelling.call(image, xt))
        return self.add(item.name)

    def xt_literal(self, xt: int) -> Phrase:
        nt, follower = thread.header_of(self.image, xt), self.next_name()
        if nt and follower == "compile," and spelling.is_ordinary(self.image, nt):
            return self.add(f"postpone {thread.name_of(self.image, xt)}", 2)
        if nt and follower == "defer@" and self.is_deferred(xt):
            return self.add(f"action-of {thread.name_of(self.image, xt)}", 2)
        return self.add(spelling.tick(self.image, xt))

    def string(self, text: str) -> Phrase:
        follower = self.next_name()
        if follower == "type" and spelling.is_plain(text):
            return self.add(f'." {text}"', 2)
        if follower == '(abort")':
            return self.add(f'abort" {text}"', 2)
        return self.add(spelling.string(text))

    def assignment(self, item: Item) -> Phrase:
        xt = called(item)
        if not thread.header_of(self.image, xt):
            raise damaged(item.address)
        verb = item.primitive.written
        verb = "is" if verb == "to" and self.is_deferred(xt) else verb
        return self.add(f"{verb} {thread.name_of(self.image, xt)}", 2)

    def is_deferred(self, xt: int) -> bool:
        return self.image.fetch(xt) == DEFER

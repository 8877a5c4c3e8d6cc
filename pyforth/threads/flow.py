"""The control-flow graph of a thread."""

from __future__ import annotations

from ..machine.image import Image
from ..primitives.declare import Flow
from .thread import Item, decode


class Block:
    """Items that run one after the other. With no items, it stands for an address that holds none."""

    __slots__ = ("address", "items", "successors", "is_loop_head")

    def __init__(self, address: int) -> None:
        self.address = address
        self.items: list[Item] = []
        self.successors: list[int] = []
        self.is_loop_head = False


class Graph:
    """The blocks that can be reached from an entry without following calls.

    `blocks` is in reverse postorder: every edge leads to a later block, except those to a loop head.
    Edges to addresses below `floor` are left out.
    """

    def __init__(self, image: Image, entry: int, floor: int | None = None) -> None:
        self.entry = entry
        self._floor = floor
        self.items: dict[int, Item | None] = {}
        leaders = self._explore(image)
        self.blocks = self._order({address: self._block(address, leaders) for address in leaders})

    def _successors(self, item: Item) -> list[int]:
        return [address for address in item.successors() if self._floor is None or address >= self._floor]

    def _explore(self, image: Image) -> set[int]:
        leaders, pending = {self.entry}, [self.entry]
        while pending:
            address = pending.pop()
            if address in self.items:
                leaders.add(address)
                continue
            item = self.items[address] = decode(image, address)
            if item is None:
                leaders.add(address)
                continue
            successors = self._successors(item)
            pending += successors
            if item.primitive.flow in (Flow.JUMP, Flow.FORK):
                leaders.update(successors)
        return leaders

    def _block(self, address: int, leaders: set[int]) -> Block:
        block = Block(address)
        while item := self.items[address]:
            block.items.append(item)
            block.successors = self._successors(item)
            if block.successors != [item.next] or item.next in leaders:
                break
            address = item.next
        return block

    def _order(self, blocks: dict[int, Block]) -> dict[int, Block]:
        finished: list[Block] = []
        seen, active = {self.entry}, {self.entry}
        path = [(blocks[self.entry], sorted(blocks[self.entry].successors))]
        while path:
            block, rest = path[-1]
            if not rest:
                active.remove(block.address)
                finished.append(path.pop()[0])
            elif (address := rest.pop()) in active:
                blocks[address].is_loop_head = True
            elif address not in seen:
                seen.add(address)
                active.add(address)
                path.append((blocks[address], sorted(blocks[address].successors)))
        return {block.address: block for block in reversed(finished)}

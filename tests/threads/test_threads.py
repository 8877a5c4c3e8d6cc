"""Decoding threads, and their control flow."""

from machines import Bare

from pyforth.machine.layout import BODY
from pyforth.primitives.declare import Kind
from pyforth.threads import thread
from pyforth.threads.flow import Graph


def test_items_come_in_the_order_written_and_skip_a_nested_definition():
    bare = Bare()
    xt = bare.value(": f 3 [: 1+ ;] execute ;  ' f")
    items = list(thread.items(bare.vm, xt))
    assert [item.kind for item in items[:3]] == [Kind.NUMBER, Kind.QUOTATION, Kind.EXECUTE]
    assert thread.opener_of(bare.vm, items[1].nested) is Kind.QUOTATION
    assert list(thread.owners(bare.vm, items[1].nested + BODY)) == [items[1].nested, xt]


def test_data_is_no_item():
    bare = Bare()
    assert thread.decode(bare.vm, bare.value("here 12345 ,")) is None


def test_every_edge_leads_on_but_those_to_a_loop_head():
    bare = Bare()
    xt = bare.value(": f 9 0 do i if begin dup until then loop ;  ' f")
    blocks = list(Graph(bare.vm, xt + BODY).blocks.values())
    places = {block.address: place for place, block in enumerate(blocks)}
    backward = {to for block in blocks for to in block.successors if places[to] <= places[block.address]}
    assert backward == {block.address for block in blocks if block.is_loop_head}
    assert len(backward) == 2

"""The heap of `allocate`, on seeded random programs, against a model of its live blocks."""

import random
from itertools import pairwise

import pytest
from support import MODES, pyforth

SLOTS = 60
SLACK = 64  # The most that a block may take beyond what was asked for.

# A step allocates, resizes or frees the block of one slot, and prints a line. Each block is filled with
# the number of its slot.
PRELUDE = (
    f"{SLOTS} constant #slots"
    + """
create slots  #slots 2* cells allot
: slot ( n -- addr )  2* cells slots + ;
: held ( n -- addr u )  slot 2@ ;
: check {: addr u n :}  pad u n fill  addr u pad u compare abort" a block has changed" ;
: settle {: addr ior u n :}  addr . ior .  ior 0= if  addr u n slot 2!  n held n fill  then ;
: change {: u n :}  n held drop u resize  dup 0= if  over n held nip u min n check  then  u n settle ;
: give {: n :}  n held n check  n held 2/ 1 max + free .  n held drop dup free . free .  0 0 n slot 2! ;
: step {: n u resize? :}
  n held drop if  resize? if  u n change  else  n give  then  else  u allocate u n settle  then  cr ;
: give-all ( -- )  #slots 0 do  i held drop free throw  loop ;
s" pyforth-internals" environment? drop >order
: census ( -- )  [: swap . . ;] live-blocks cr ;
first-block 'heap-end @ previous  2constant heap
"""
)


def random_steps(rng, count):
    sizes = [40, 40, 600, 3000, 6000]
    return [(rng.randrange(SLOTS), rng.randrange(rng.choice(sizes)), rng.randrange(2)) for _ in range(count)]


def as_source(steps):
    return "".join(f"{slot} {size} {resize} step\n" for slot, size, resize in steps)


def run(source, mode):
    """Run in a heap so small that many requests fail."""
    return pyforth(f"--jit={mode}", "--memory", "96K", stdin=PRELUDE + source, timeout=120)


class Model:
    def __init__(self, start, end):
        self.start, self.end = start, end
        self.blocks = {}  # Slot -> address and size.

    def gaps(self):
        ranges = sorted((address, address + size) for address, size in self.blocks.values())
        edges = [(0, self.start), *ranges, (self.end, 0)]
        return [after[0] - before[1] for before, after in pairwise(edges)]

    def request(self, slot, size, address, ior):
        if ior:
            assert max(self.gaps()) < size + 2 * SLACK, "it failed though there was room"
        else:
            self.blocks[slot] = address, size
            assert address % 8 == 0 and min(self.gaps()) >= 0, "blocks overlap"

    def census(self, numbers):
        found = list(zip(numbers[::2], numbers[1::2], strict=True))
        for (address, room), (expected, size) in zip(found, sorted(self.blocks.values()), strict=True):
            assert address == expected and size <= room < size + SLACK


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow("off")
def test_the_heap_agrees_with_a_model(seed, mode):
    steps = random_steps(random.Random(seed), 1000)
    done = run(f"heap swap . . cr {as_source(steps)} census give-all heap swap - 16 - allocate . .", mode)
    assert done.returncode == 0, done.stderr
    bounds, *answers, census, whole = ([int(n) for n in line.split()] for line in done.stdout.splitlines())
    model = Model(*bounds)
    for (slot, size, resize), answer in zip(steps, answers, strict=True):
        if slot in model.blocks and not resize:
            assert answer == [-60, 0, -60], "only the block's own address frees it, and only once"
            del model.blocks[slot]
        else:
            model.request(slot, size, *answer)
    model.census(census)
    assert whole == [0, model.start], "the freed blocks merge into one"
    assert any(answer[1] for answer in answers), "no request met a full heap"


@pytest.mark.parametrize("seed", range(8))
def test_a_trampled_heap_is_reported(seed):
    rng = random.Random(seed)
    trample = f"heap drop {rng.randrange(8000)} + 8000 {rng.choice([0, 1, 32, 255])} fill "
    free_all = ":noname #slots 0 do i held drop free drop loop census ; catch"
    done = run(as_source(random_steps(rng, 150)) + trample + free_all, "auto")
    assert done.returncode == 1 and "bookkeeping has been overwritten" in done.stderr

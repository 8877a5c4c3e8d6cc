"""How many stack bugs does `--check` catch? Insert or delete one `dup` or `drop` in pyforth's own words.

python tests/bench/mutate_effects.py [--seed N] [--words N] [--misses]
"""

import argparse
import random
import re
import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from pyforth import Forth, ForthError
from pyforth.effects.check import Checker
from pyforth.effects.notation import parse, plain_reading
from pyforth.host.console import Output
from pyforth.machine import dictionary
from pyforth.machine import layout as at
from pyforth.primitives.control import CALL
from pyforth.source.comments import stack_comment
from pyforth.threads import thread

SET_UP = 'require combinators.fs  warnings off  s" pyforth-internals" environment? drop >order'


class Bench:
    """Compiles copies of the system's words from their source, with the checker on."""

    def __init__(self):
        self.forth = Forth()
        vm = self.vm = self.forth._vm
        vm.output = Output(vm, len, len)
        self.forth.evaluate(SET_UP)
        self.checker = vm.part(Checker)
        self.checker.start()

    def commented_words(self):
        """The name token and source of each colon definition that has a stack comment."""
        vm = self.vm
        lists = (at.FORTH_WORDLIST, at.INTERNAL_WORDLIST)
        for nt in sorted(nt for wordlist in lists for nt in dictionary.words_in(vm, wordlist)):
            xt = vm.fetch(nt + at.XT)
            if vm.fetch(xt) == CALL and thread.header_of(vm, xt) == nt and stack_comment(vm.sources, nt):
                origin, line, start = vm.sources.split(vm.fetch(nt + at.PLACE))
                text = b"\n".join(origin.lines[line - 1 : line + 40])[start:].decode()
                if found := re.match(
                    r"\S+\s.*?\s;( immediate)?(?= compile-only|\s*$|\s+\\)", text, re.S | re.M
                ):
                    yield nt, ": " + found[0]

    def compile(self, source):
        """The items that a definition compiles to, and whether it is reported. None if it fails."""
        vm, before = self.vm, self.checker.problems
        here = vm.fetch(at.DP)
        try:
            self.forth.evaluate(source)
            result = self.items(vm.fetch(vm.fetch(at.LATEST) + at.XT)), self.checker.problems > before
        except ForthError:
            result = None
        vm.sp = len(vm.data)
        for word in ("reset-compiler", "forget-above"):
            vm.push(*[here] * (word == "forget-above"))
            vm.run(dictionary.system_word(vm, word))
        return result

    def items(self, xt):
        names = Counter()
        for item in thread.items(self.vm, xt):
            names[item.name] += 1
            if "block" in item.primitive.operands:
                names += self.items(item.nested)
        return names

    def mutate(self, source, chance):
        """A mutant and whether it is reported; or None if the word cannot be compiled out of its place."""
        original = self.compile(source)
        if not original or original[1]:
            return None
        body = re.match(r": \S+(\s+\( [^)]*\))+", source).end()
        end = source.rindex(";")
        for _ in range(20):
            word = chance.choice(["dup", "drop"])
            present = [m.start() for m in re.finditer(rf"(?<=\s){word}\s", source) if m.start() > body]
            if present and chance.random() < 0.5:
                at_word = chance.choice(present)
                mutant, more = source[:at_word] + source[at_word + len(word) :], -1
            else:
                gap = chance.choice(
                    [m.start() for m in re.finditer(r"\s+", source) if body <= m.start() < end]
                )
                mutant, more = f"{source[:gap]} {word}{source[gap:]}", 1
            result = self.compile(mutant)
            # The change must be to the code, not to a string, a comment or a parsed name.
            if result and result[0] == Counter({**original[0], word: original[0][word] + more}):
                return mutant, result[1]
        return None


def measure(seed, count):
    """For each of that many words: a mutant, whether it is caught, and whether its comment is a fixed one."""
    bench, chance, results = Bench(), random.Random(seed), []
    words = list(bench.commented_words())
    chance.shuffle(words)
    for nt, source in words:
        if len(results) < count and (result := bench.mutate(source, chance)):
            stacks = parse(stack_comment(bench.vm.sources, nt))
            results.append((*result, bool(stacks) and plain_reading(stacks).is_fixed))
    bench.forth.close()
    return results


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--words", type=int, default=200)
    parser.add_argument("--misses", action="store_true", help="print the mutants that are not caught")
    options = parser.parse_args()
    results = measure(options.seed, options.words)
    for mutant, caught, _ in results:
        if options.misses and not caught:
            print(mutant)
    for title, group in (("commented", results), ("with a fixed comment", [r for r in results if r[2]])):
        caught = sum(result[1] for result in group)
        print(f"{title}: {caught} of {len(group)} caught, {caught / len(group):.1%}")


if __name__ == "__main__":
    main()

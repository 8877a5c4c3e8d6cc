"""Random programs that always end, and that lean on what is hard for the native tier."""

NUMBERS = [0, 1, -1, 2, 3, 7, 8, 63, 64, 255, -(2**63), 2**63 - 1]
NEUTRAL = """
1+ 1- 2* 2/ negate invert abs 0= 0< 0> swap rot -rot 2swap cells
""".split()  # noqa: SIM905
COMBINING = "+ - * and or xor min max = <> < > u< lshift rshift nip drop".split()  # noqa: SIM905
COPYING = ["dup", "over", "tuck", "2 pick", "v @", "val", "depth", "fdepth", "three", "seven", "scratch c@"]
UNRULY = [
    *"/ mod /mod */ um* m* um/mod fm/mod sm/rem d+ d- d< within 2dup 2drop 2over ?dup drop dup".split(),  # noqa: SIM905
    *["@", "pick", "3 and roll", "3 and pick", "throw", "1 and throw", "execute", '0< abort" low"', "3 roll"],
    *["s>f", "fdup f+", "fswap f-", "f>s", "f0<", "fdrop", "1.5e f*", "sp@ @", "7 sp@ cell+ !"],
    *["sp@ cell+ sp!", "sp@ 2 cells - sp!", "['] negate execute", "['] three execute", "['] seven execute"],
]
EFFECTS = [
    *["dup v !", "dup v +!", "dup to val", "1 +to val", "dup .", "dup 63 and 48 + emit", '." x"', "action"],
    *["dup dup 127 and scratch + !", "dup dup 255 and scratch + c!", "127 and scratch + @", "dup s>f f>s +"],
    *["scratch scratch 3 + 20 move", "scratch 9 2 pick fill", "['] 1+ is action", "['] 2* is action"],
    *["dup s>f fsin 9e f* f>s +", "twelve +", "16 allocate throw free throw"],
]
PRELUDE = """
3 constant three  : fixed create , does> @ ;  7 fixed seven  ' 1- is action
: twelve s" 12" evaluate ;  : bail r> drop ;  : ?bail dup 1 and if r> drop then ;
: co r> r> swap >r >r ;
"""


class Writer:
    def __init__(self, random):
        self.random = random
        self.words = []
        self.names = 0

    def program(self):
        """Definitions, the last of which is `main`."""
        definitions = []
        for index in range(self.random.randint(0, 3)):
            definitions.append(f": w{index} {self.body(2, [], 0, free=True)} ;")
            self.words.append(f"w{index}")
        return PRELUDE + "\n".join([*definitions, f": main {self.body(3, [], 0, free=True)} ;"])

    def body(self, nesting, names, loops, free):
        """`free` means that nothing of this definition is on the return stack."""
        names = list(names)
        return " ".join(self.phrase(nesting, names, loops, free) for _ in range(self.random.randint(1, 5)))

    def phrase(self, nesting, names, loops, free):
        pick, roll = self.random.choice, self.random.randrange(100)
        if roll < 25:
            indices = ["i", "j"][:loops]
            return f"{pick([str(pick(NUMBERS)), pick(COPYING), *indices, *names])} {pick(COMBINING)}"
        if roll < 35:
            return pick(NEUTRAL)
        if roll < 47:
            return pick(EFFECTS)
        if roll < 54:
            return pick(UNRULY)
        if roll < 62 and self.words:
            word = pick(self.words)
            return pick([word, word, f"['] {word} execute", f"['] {word} catch +"])
        if roll < 66:
            self.names += 1
            name = f"n{self.names}"
            names.append(name)
            return pick(["dup {: $ :}", "{: | $ :}", "dup << $ >>"]).replace("$", name)
        if roll < 70 and names:
            return f"dup {pick(['to', '+to'])} {pick(names)}"
        if roll < 73 and free:
            return pick(["dup 3 and 0= if exit then", "?bail" if not names else "", "dup 0< if exit then"])
        return self.structure(nesting - 1, names, loops, free) if nesting else pick(NEUTRAL)

    def structure(self, nesting, names, loops, free):
        template, inner = self.random.choice(
            [
                ("dup 1 and if $ then", (names, loops, free)),
                ("dup 0< if $ else $ then", (names, loops, free)),
                ("dup 2 and ?dup if + $ then", (names, loops, free)),
                ("dup 3 and case 0 of $ endof 1 of $ endof endcase", (names, loops, free)),
                ("4 0 do $ loop", (names, loops + 1, False)),
                ("30 0 do $ loop", (names, loops + 1, False)) if nesting < 1 else ("$", (names, loops, free)),
                ("dup 3 and 0 ?do $ dup 5 and 0= if leave then $ loop", (names, loops + 1, False)),
                ("0 5 do $ -2 +loop", (names, loops + 1, False)),
                ("3 >r begin r@ while $ r> 1- >r repeat rdrop", (names, 0, False)),
                ("dup >r $ r> +", (names, 0, False)),
                ("[: $ ;] execute", ([], 0, True)),
                ("[: $ ;] catch +", ([], 0, False)),
                ("[: $ ;] is action", None),
                ("3 [: $ ;] curry execute +", ([], 0, False)),
                ("dup << c >> [[: c + 1 +to c $ ;]] dup >r execute r> execute", ([], 0, False)),
            ]
        )
        if inner is None:
            return template.replace("$", self.random.choice(NEUTRAL))
        first, *rest = template.split("$")
        return first + "".join(self.body(nesting, *inner) + text for text in rest)


# What may happen at the bottom of a recursion, or on the way there. Each keeps the depth, unless it fails.
MISHAPS = [
    "0 v @ / +",
    "v @ 0= throw",
    "v @ 0= if 0 @ + then",
    "v @ 0= if interrupt then",
    "dup . ",
    "sp@ @ +",
]
MISHAPS += ["v @ 0= if depth + then", "v @ 0= if r@ 0= + then", "-1 v +!", "action", "dup s>f 2e f* f>s +"]


def recursion(random):
    """`main` runs a recursive word that is fit to keep its cells in registers, until `v` counts down to 0."""

    def work():
        phrases = [f"{random.choice(NUMBERS)} {random.choice(COMBINING[:8])}", random.choice(NEUTRAL[:7])]
        return " ".join(random.choices([*phrases, *phrases, random.choice(MISHAPS)], k=random.randint(1, 3)))

    word = random.choice(
        [
            "dup 1 < if drop $ exit then  2dup 1- recurse $ -rot 2 - recurse + $",
            "{: a n :} n 1 < if a $ else a $ n 1- recurse n 1- recurse a + $ then",
            "dup 0= if drop $ exit then  1- swap 2 0 do $ over recurse i + loop nip",
            "dup if 1- >r $ r@ recurse r> recurse else drop $ then",
        ]
    )
    first, *rest = word.split("$")
    body = first + "".join(work() + text for text in rest)
    caller = random.choice(["deep", "['] deep catch", "3 >r deep r> +"])
    return f"{PRELUDE} : deep ( x n -- x2 ) -1 v +! {body} ;  : main ( x n -- x2 ) v ! 6 {caller} ;"


def sweep(random):
    """`main` runs a counted loop over memory, from an address and for a number of laps that it is given."""
    scale = random.choice([1, 8, -8, 24, 50_000])
    address = random.choice([f"dup i {scale} * +", f"{scale} + dup", f"dup i {scale} * + 5 -"])
    use = random.choice(
        ["@ v +!", "c@ v +!", "2@ + v +!", "dup c@ swap c!", "i 3 and if drop else @ v +! then"]
    )
    start, end = random.choice(
        [("0 do", "loop"), ("0 ?do", "3 +loop"), ("0 swap do", "-1 +loop"), ("0 do", "val +loop")]
    )
    return f": main ( addr u -- addr2 )  0 v !  {start} {address} {use} {end}  v @ ;"

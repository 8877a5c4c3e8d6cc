"""The glossary is current, every public word is documented, and every standard word exists."""

import glossary
import pytest

# The names of Forth-2012, by word set, extensions included. Each is listed once, under its first set.
STANDARD = {
    "core": r"""
        ! # #> #s ' ( * */ */mod + +! +loop , - . ." / /mod 0< 0= 1+ 1- 2! 2* 2/ 2@ 2drop 2dup 2over 2swap
        : ; < <# = > >body >in >number >r ?dup @ abort abort" abs accept align aligned allot and base begin
        bl c! c, c@ cell+ cells char char+ chars constant count cr create decimal depth do does> drop dup
        else emit environment? evaluate execute exit fill find fm/mod here hold i if immediate invert j key
        leave literal loop lshift m* max min mod move negate or over postpone quit r> r@ recurse repeat rot
        rshift s" s>d sign sm/rem source space spaces state swap then type u. u< um* um/mod unloop until
        variable while word xor [ ['] [char] ]
        .( .r 0<> 0> 2>r 2r> 2r@ :noname <> ?do action-of again buffer: c" case compile, defer defer! defer@
        endcase endof erase false hex holds is marker nip of pad parse parse-name pick refill restore-input
        roll s\" save-input source-id to true tuck u.r u> unused value within [compile] \
    """,
    "block": "blk block buffer flush load save-buffers update empty-buffers list scr thru",
    "double": """
        2constant 2literal 2variable d+ d- d. d.r d0< d0= d2* d2/ d< d= d>s dabs dmax dmin dnegate m*/ m+
        2rot 2value du<
    """,
    "exception": "catch throw",
    "facility": """
        at-xy key? page +field begin-structure cfield: ekey ekey>char ekey>fkey ekey? emit? end-structure
        field: k-alt-mask k-ctrl-mask k-delete k-down k-end k-f1 k-f2 k-f3 k-f4 k-f5 k-f6 k-f7 k-f8 k-f9
        k-f10 k-f11 k-f12 k-home k-insert k-left k-next k-prior k-right k-shift-mask k-up ms time&date
    """,
    "file": """
        bin close-file create-file delete-file file-position file-size include-file included open-file r/o
        r/w read-file read-line reposition-file resize-file w/o write-file write-line
        file-status flush-file include rename-file require required
    """,
    "float": """
        >float d>f f! f* f+ f- f/ f0< f0= f< f>d f@ falign faligned fconstant fdepth fdrop fdup fliteral
        float+ floats floor fmax fmin fnegate fover frot fround fswap fvariable represent
        df! df@ dfalign dfaligned dffield: dfloat+ dfloats f** f. f>s fabs facos facosh falog fasin fasinh
        fatan fatan2 fatanh fcos fcosh fe. fexp fexpm1 ffield: fln flnp1 flog fs. fsin fsincos fsinh fsqrt
        ftan ftanh ftrunc fvalue f~ precision s>f set-precision sf! sf@ sfalign sfaligned sffield: sfloat+
        sfloats
    """,
    "locals": "(local) locals| {:",
    "memory": "allocate free resize",
    "tools": """
        .s ? dump see words ahead bye cs-pick cs-roll forget n>r name>compile name>interpret name>string nr>
        synonym traverse-wordlist [defined] [else] [if] [then] [undefined]
    """,
    "search": """
        definitions forth-wordlist get-current get-order search-wordlist set-current set-order wordlist
        also forth only order previous
    """,
    "string": "-trailing /string blank cmove cmove> compare search sliteral replaces substitute unescape",
    "xchar": r"""
        x-size xc!+ xc!+? xc, xc-size xc@+ xchar+ xemit xkey xkey?
        +x/string -trailing-garbage ekey>xchar x-width xc-width xchar- xhold x\string-
    """,
}


@pytest.fixture(scope="module")
def words():
    return [word for section in glossary.sections().values() for word in section]


@pytest.mark.parametrize("word_set", STANDARD)
def test_every_standard_word_exists(word_set):
    names = {word.name.lower() for word in glossary.system_words()}
    assert [name for name in STANDARD[word_set].split() if name not in names] == []


def test_standard_words_are_filed_under_their_word_set():
    expected = {name: word_set for word_set, names in STANDARD.items() for name in names.split()}
    filed = {word.name: word.word_set for word in glossary.system_words() if word.name in expected}
    assert filed == {name: expected[name] for name in filed}


def test_every_public_word_has_a_stack_comment(words):
    assert [word.name for word in words if "--" not in word.stack_comment] == []


def test_every_public_word_has_one_line_of_help(words):
    assert [word.name for word in words if not word.help or len(word.comment_lines) > 1] == []


def test_the_glossary_is_current():
    current = glossary.PAGE.read_text(encoding="utf-8") == glossary.page()
    assert current, "docs/glossary.md is out of date: run `python tests/glossary.py`"

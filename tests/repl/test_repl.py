"""The REPL and the terminal words, as a user sees them."""

import signal
import sys
from xml.etree import ElementTree

import pytest

if sys.platform == "win32":
    pytest.skip("needs a pseudo-terminal", allow_module_level=True)

import repl_picture
from screen import CTRL_C, CTRL_D, CTRL_R, DOWN, END, RIGHT, UP, Screen
from support import COMMAND, MODES

# The format of the history file. Every release must go on reading this.
HISTORY = '": sq dup * ;"\n": greet\\n  .\\" héllo\\" ;"\n'


@pytest.fixture
def start(tmp_path):
    screens = []

    def start(*arguments, **options):
        screens.append(Screen(tmp_path, *arguments, **options))
        return screens[-1]

    yield start
    for screen in screens:
        screen.close()


@pytest.fixture
def prompt(start):
    def prompt(*arguments, **options):
        screen = start("-q", *arguments, **options)
        screen.wait_for_prompt()
        return screen

    return prompt


@pytest.fixture
def repl(prompt):
    return prompt()


@pytest.fixture
def history(tmp_path):
    (tmp_path / "state" / "pyforth").mkdir(parents=True)
    return tmp_path / "state" / "pyforth" / "history"


def test_output_follows_the_line_and_ctrl_d_leaves(start):
    repl = start()
    repl.wait_for_prompt()
    repl.enter("1 2 + .", "ok")
    repl.send(CTRL_D)
    assert repl.finish() == 0
    assert repl.lines[0].startswith("pyforth ")
    assert repl.lines[1:] == ["1 2 + . 3  ok"]


def test_definitions_and_quotations_take_several_lines(repl):
    repl.enter(": sq", " compiled")
    assert repl.bottom.endswith("compiling")
    repl.enter("dup * ;", " ok")
    repl.enter("3 [: sq", " compiled")
    repl.enter("1+ ;] execute .", "10  ok")


def test_an_error_starts_a_line_and_empties_the_stack(repl):
    repl.enter(": kept 7 ; 1 2", "ok")
    repl.enter("5 . : half nonesuch", "5")
    assert repl.lines[2].startswith("<stdin>:2:12: error: undefined word: nonesuch")
    assert repl.bottom.split() == ["<0>", "decimal", "interpreting"]
    repl.enter("kept .", "7  ok")


def test_the_prompt_keeps_an_unfinished_line_of_output(prompt):
    assert prompt("-e", "42 .", "-i").lines[0] == "42"


def test_tab_lists_words_with_their_stack_comments(repl):
    repl.enter(": zebra ( n -- stripes ) ; : zenith ( -- top ) ;", "ok")
    repl.send("ze\t")
    repl.wait(lambda: [line.split()[:2] for line in repl.lines[2:4]] == [["zebra", "("], ["zenith", "("]])
    repl.wait(lambda: "( n -- stripes )" in repl.lines[2] and "( -- top )" in repl.lines[3])
    repl.send("\t\t\r1")
    repl.wait_for_prompt("zenith 1")


def test_tab_follows_the_search_order(repl):
    repl.enter("vocabulary zoo  also zoo definitions  : zebra ;  previous definitions", "ok")
    repl.send("zeb\t!")
    repl.wait_for_prompt("zeb!")
    repl.send(CTRL_C)
    repl.enter("also zoo", "ok")
    repl.send("zeb\t!")
    repl.wait_for_prompt("zebra !")


def test_tab_completes_file_names_after_include(repl, tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts" / "wheel.fs").write_text("4 .")
    repl.send("include par\tw\t\r")
    repl.wait_for("include parts/wheel.fs  4  ok")


def test_colours_come_from_the_dictionary(repl):
    repl.enter(": mine ;", "ok")
    line = 'mine if 42 1e3 ." a b" yours ( note ) : new {: q :} q \\ dup'
    repl.send(line)
    repl.wait_for_prompt(line)
    pieces = ["mine", "if", "42", "1e3", "b", "yours", "note", "new", "q \\", "dup"]
    assert [repl.colour_of(piece) for piece in pieces] == (
        ["cyan", "magenta", "brown", "brown", "green", "red", "brightblack", "default", "cyan", "brightblack"]
    )


def test_no_color_is_respected(prompt):
    repl = prompt(NO_COLOR="1")
    repl.enter("1 dup", "ok")
    repl.send("nonesuch 2d\t")
    repl.wait_for("2drop")
    cells = [cell for row in repl.screen.buffer.values() for cell in row.values()]
    assert {(cell.fg, cell.bg) for cell in cells} == {("default", "default")}


def test_the_bottom_line_shows_stacks_base_and_xts(repl):
    repl.enter("255 -16 ' dup [: 1 + ;] 2.5e hex", "ok")
    assert " ".join(repl.bottom.split()) == "<4> FF -10 'dup [: 1 + ;] F: <1> 2.5 hex interpreting"


def test_the_bottom_line_keeps_the_top_of_a_deep_stack(repl):
    repl.enter(": many 1000 0 do i loop ; many", "ok")
    assert repl.bottom.startswith(" <1000> ... ")
    assert "998 999 " in repl.bottom


def test_a_wild_base_does_not_break_the_editor(repl):
    repl.enter("5 0 base !", "ok")
    repl.enter("decimal .", "5  ok")


def test_history_lasts_and_can_be_searched(prompt):
    first = prompt()
    first.enter("111 222 + .", "ok")
    first.enter("7 .", "ok")
    first.send(CTRL_D)
    first.finish()
    second = prompt()
    second.send(UP)
    second.wait_for_prompt("7 .")
    second.send(CTRL_C + CTRL_R + "222")
    second.wait_for("111 222 + .")
    second.send("\r")
    second.wait_for("333  ok")
    second.send(CTRL_R + "7 ")
    second.wait_for("search back: 7")
    second.send(RIGHT)
    second.wait_for_prompt("7 .")


def test_the_history_format_is_read_and_written(prompt, history):
    history.write_bytes(HISTORY.encode())
    repl = prompt()
    repl.send(UP + "\r")
    repl.wait_for('." héllo" ;  ok')
    repl.enter("greet .( é)", "hélloé ok")
    assert history.read_bytes() == (HISTORY + '"greet .( é)"\n').encode()


def test_damaged_history_loses_only_the_damage(prompt, history):
    history.write_bytes(b'"1 ."\n\xff\x00\n[[[\n42\n"\\ud800"\n"cut sho')
    repl = prompt()
    repl.send(UP)
    repl.wait_for_prompt("1 .")
    repl.send(CTRL_C)
    repl.enter("2 .", "ok")
    assert history.read_bytes().endswith(b'"cut sho\n"2 ."\n')


def test_history_that_cannot_be_written_lasts_for_the_run(prompt, tmp_path):
    (tmp_path / "state").write_text("a file, not a folder")
    repl = prompt()
    repl.enter("1 .", "ok")
    repl.send(UP)
    repl.wait_for_prompt("1 .")


PASTES = pytest.mark.parametrize("form", ["\x1b[200~{}\x1b[201~\r", "{}"], ids=["bracketed", "plain"])


@PASTES
def test_a_paste_runs_line_by_line(repl, form):
    repl.send(form.format(": cube \\ note\r\tdup dup * * ;\r3 cube .\r"))
    repl.wait_for("27  ok")
    assert [" ".join(line.split()) for line in repl.lines[:3]] == (
        [": cube \\ note compiled", "dup dup * * ; ok", "3 cube . 27 ok"]
    )


@PASTES
def test_a_paste_stops_at_an_error_and_keeps_the_definition_for_editing(repl, form):
    repl.send(form.format("1 .\r: cube\r  dup dupp\r  * * 7 . ;\r3 cube .\r"))
    repl.wait_for("The paste has stopped")
    repl.wait_for_prompt(": cube")
    assert repl.lines[-5:-1] == [": cube", "  dup dupp", "  * * 7 . ;", "3 cube ."]
    assert sum("error" in line for line in repl.lines) == 1
    repl.send(DOWN + END + "\x7f\r")
    repl.wait_for("3 cube . 7 27  ok")


@PASTES
def test_the_rest_of_a_paste_can_be_dropped(repl, form):
    repl.send(form.format("oops\r6 7 * .\r"))
    repl.wait_for_prompt("6 7 * .")
    repl.send(CTRL_C)
    repl.enter("1 .", "1  ok")
    assert not any("42" in line for line in repl.lines)


@pytest.mark.parametrize("opening", [": half 2", ": half if [: 2", "0 [if]", ": half {: a"])
def test_ctrl_c_abandons_what_is_open_and_keeps_the_stack(repl, opening):
    repl.enter("5", "ok")
    repl.enter(opening, "")
    repl.wait(lambda: "compiling" in repl.bottom or "in [if]" in repl.bottom)
    assert repl.bottom.split()[:2] == ["<1>", "5"]
    repl.send("typed" + CTRL_C)
    repl.wait_for("abandoned")
    repl.wait(lambda: repl.bottom.split() == ["<1>", "5", "decimal", "interpreting"])
    repl.enter("[defined] half . .", "0 5  ok")


def test_a_hint_at_the_prompt_knows_the_stacks_at_the_error(repl):
    repl.enter("2e", "ok")
    repl.send(".\r")
    repl.wait_for("use f.")


def test_an_arrow_is_one_key_in_dbg(repl):
    repl.send(": sq dup * ;  3 dbg sq .\r")
    repl.wait_for("sq: dup")
    repl.send(RIGHT + "é" + "s")
    repl.wait_for("sq: *")
    assert sum(line.startswith("s or space") for line in repl.lines) == 3
    repl.send("c")
    repl.wait_for("9  ok")


@pytest.mark.parametrize("code", ["42 .", "42 . bye", "42 . cr"])
def test_output_ends_with_one_newline_at_a_terminal(start, code):
    program = start("-e", code)
    assert (program.finish(), program.raw) == (0, b"42 \r\n")


def test_check_gives_its_counts_at_a_terminal(start):
    program = start("--check", "-e", ": sq ( n -- n ) dup * ;  : a ( -- ) ;  : run execute ;")
    assert (program.finish(), program.lines) == (0, ["check: 2 words checked, 1 passed over"])


def test_ctrl_c_clears_the_line_and_keeps_the_stack(repl):
    repl.enter("5", "ok")
    repl.send("nonesuch")
    repl.wait_for_prompt("nonesuch")
    repl.send(CTRL_C)
    repl.wait_for_prompt()
    repl.enter(".", "5  ok")


@pytest.mark.parametrize("mode", MODES)
def test_ctrl_c_interrupts_a_loop(prompt, mode):
    repl = prompt(f"--jit={mode}")
    repl.enter(": spin 0 begin 1+ dup 100000 = if 6 7 * . then again ;", "ok")
    repl.send("spin\r")
    repl.wait_for("spin 42")
    repl.send(CTRL_C)
    repl.wait_for("user interrupt (-28)")
    repl.send("' spin catch .\r")
    repl.wait_for("catch . 42")
    repl.send(CTRL_C)
    repl.wait_for("-28  ok")


@pytest.mark.parametrize("waiting", ["key", "pad 9 accept", "100000 ms"])
def test_ctrl_c_interrupts_waiting(repl, waiting):
    repl.send(f"6 7 * . {waiting}\r")
    repl.wait_for("42")
    repl.send(CTRL_C)
    repl.wait_for("(-28)")
    repl.enter("1 .", "1  ok")


def test_key_ekey_and_accept_work_in_the_repl(repl):
    repl.send("key? . key . ekey k-up = . pad pad 9 accept type\r")
    repl.wait_for("type 0")
    repl.send("a" + UP)
    repl.wait(lambda: repl.echoes)
    repl.send("hix\x7f\r")
    repl.wait_for("hi ok")
    assert repl.lines[0].endswith("type 0 97 -1 hi")


def test_keys_typed_ahead_reach_the_program_and_then_the_prompt(repl):
    repl.send("key . pad pad 9 accept type\rAword\r1 2 + .\r")
    repl.wait_for("1 2 + . 3  ok")
    assert repl.lines[:2] == ["key . pad pad 9 accept type 65 word", "word ok"]


def test_a_game_that_polls_shows_no_keys(start):
    game = start("-e", ": play key? drop 1 . begin key? if key dup . 13 = else 0 then until ; play")
    game.wait_for("1")
    game.send("xy\r")
    assert game.finish() == 0
    assert game.lines == ["1 120 121 13"]


@pytest.mark.parametrize(
    ("arguments", "keys"),
    [
        (["-e", "key? drop .( waiting) key bye"], "x"),
        (["-e", "key? drop .( waiting) key 0 /"], "x"),
        (["-e", "key? drop .( waiting) key"], CTRL_C),
        (["-e", ".( waiting) key? drop", "--timeout=1", "-e", "key"], ""),
        (["-e", ".( waiting) key? drop", "-i"], "bye\r"),
    ],
)
def test_the_terminal_is_left_as_found(start, arguments, keys):
    script = 'trap : INT; before=$(stty -g); "$@"; [ "$before" = "$(stty -g)" ]'
    shell = start(*arguments, command=["sh", "-c", script, "sh", *COMMAND])
    shell.wait_for("waiting")
    shell.send(keys)
    assert shell.finish() == 0


@pytest.mark.parametrize("arguments", [["-e", ": spin begin key? until ; spin"], []], ids=["game", "prompt"])
def test_the_terminal_is_restored_when_the_process_is_terminated(start, arguments):
    program = start(*arguments)
    program.wait(lambda: not program.echoes)
    program.signal(signal.SIGTERM)
    assert program.finish() == -signal.SIGTERM
    assert program.echoes


def test_the_time_limit_holds_at_the_prompt(start):
    repl = start("--timeout=2")
    assert repl.finish() == 1
    assert "time limit" in "".join(repl.lines)


def test_a_dumb_terminal_gets_no_escapes(start):
    repl = start(TERM="dumb")
    repl.wait_for("pyforth")
    repl.send("1 2 + .\r")
    repl.wait_for("3  ok")
    repl.send(CTRL_D)
    assert repl.finish() == 0
    assert b"\x1b" not in repl.raw


def test_the_picture_can_be_captured(tmp_path):
    svg = ElementTree.fromstring(repl_picture.picture(repl_picture.capture(tmp_path)))
    assert "15 ok" in " ".join("".join(svg.itertext()).split())


def test_a_python_host_gets_its_terminal_back_after_each_call(start):
    program = "import pyforth; forth = pyforth.Forth(); forth.evaluate('key .'); input('next:')"
    host = start("-c", program, command=[sys.executable])
    host.wait(lambda: not host.echoes)
    host.send("a")
    host.wait_for("97 next:")
    assert host.echoes

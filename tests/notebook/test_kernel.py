"""The kernel and the magic, as Jupyter's own client sees them."""

import nbformat
import pytest
from jupyter_client.manager import AsyncKernelManager, KernelManager
from nbclient import NotebookClient
from support import ROOT, environment, pyforth

SECONDS = 60


class Session:
    def __init__(self, name, folder):
        self.manager = KernelManager(kernel_name=name, transport="ipc", ip=str(folder / name))
        self.manager.start_kernel(cwd=str(folder), env=environment())
        self.client = self.manager.client()
        self.client.start_channels()
        self.client.wait_for_ready(SECONDS)

    def run(self, code, answer=None, on_output=None):
        """What the cell shows, by kind. `answer` is called when it asks for input."""
        shown = {}

        def show(message):
            kind, content = message["msg_type"], message["content"]
            if kind == "stream":
                shown[content["name"]] = shown.get(content["name"], "") + content["text"]
                if on_output:
                    on_output()
            elif kind == "execute_result":
                shown["result"] = content["data"]["text/plain"]
            elif kind == "error":
                shown["error"] = "\n".join(content["traceback"])

        reply = self.client.execute_interactive(
            code,
            allow_stdin=bool(answer),
            stop_on_error=False,
            timeout=SECONDS,
            output_hook=show,
            stdin_hook=lambda request: answer(),
        )
        assert reply["content"]["status"] == ("error" if "error" in shown else "ok")
        return shown

    def ask(self, question, *arguments):
        getattr(self.client, question)(*arguments)
        return self.client.get_shell_msg(timeout=SECONDS)["content"]

    def close(self):
        self.client.stop_channels()
        self.manager.shutdown_kernel()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("nb")
    with pytest.MonkeyPatch.context() as patch:
        for name in ("JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "IPYTHONDIR"):
            patch.setenv(name, str(folder))
        assert pyforth("--install-kernel").returncode == 0
        yield folder


@pytest.fixture(scope="module")
def kernel(folder):
    session = Session("pyforth", folder)
    session.run("\\ Multiply n by itself.\n: square ( n -- n*n )\n  dup * ;")
    yield session
    session.close()


@pytest.fixture(scope="module")
def ipython(folder):
    session = Session("python3", folder)
    assert session.run("%load_ext pyforth") == {}
    yield session
    session.close()


@pytest.fixture(params=["kernel", "ipython"])
def either(request):
    """A session, and what starts a cell of Forth in it."""
    return request.getfixturevalue(request.param), "%%forth\n" * (request.param == "ipython")


def test_cells_share_a_system_and_show_the_stacks_unless_they_are_empty(kernel):
    assert kernel.run("3 square .  4 square  2.5e") == {"stdout": "9 ", "result": "<1> 16  F: <1> 2.5e0"}
    assert kernel.run(". fdrop  $c3 emit $a9 emit") == {"stdout": "16 é"}
    assert kernel.run("1 . bye 2 .") == {"stdout": "1 "} and kernel.run("3 . quit 4 .") == {"stdout": "3 "}
    assert kernel.run("sh echo from a shell") == {"stdout": "from a shell\n"}


def test_a_cell_may_use_python_which_cannot_end_the_kernel(kernel):
    code = 'require python.fs  1 .  py" print(2)" drop  3 .'
    assert kernel.run(code) == {"stdout": "1 2\n3 "}
    assert "error" in kernel.run("py: stop sys.exit ( -- )  stop")
    assert kernel.run("5 square .") == {"stdout": "25 "}


def test_an_error_names_its_cell_and_loses_no_word(kernel):
    shown = kernel.run("1 2 . \n  sqare")
    assert list(shown) == ["stdout", "error"] and shown["error"].startswith("<cell ")
    assert ":2:3: error: undefined word: sqare; did you mean square?" in shown["error"]
    assert "error" in kernel.run(": open 1 2") and "error" in kernel.run("1\0")
    assert "redefined" in kernel.run(": again-me ; : again-me ;")["stderr"]
    assert kernel.run("5 square .") == {"stdout": "25 "}


def test_output_shows_while_a_loop_runs_and_an_interrupt_ends_it(either):
    session, start = either
    shown = session.run(
        start + ':noname ." begun" begin again ; execute', None, session.manager.interrupt_kernel
    )
    assert shown["stdout"] == "begun" and "user interrupt (-28)" in shown["error"]
    assert session.run(start + "1 .") == {"stdout": "1 "}


def test_a_loop_that_prints_all_the_time_can_be_interrupted(kernel):
    shown = kernel.run(':noname begin ." x" again ; execute', None, kernel.manager.interrupt_kernel)
    assert "user interrupt (-28)" in shown["error"] and kernel.run("1 .") == {"stdout": "1 "}


def test_accept_and_key_ask_for_input(either):
    session, start = either
    code = start + "key? .  pad 20 accept  pad swap type  key emit"
    assert session.run(code, lambda: session.client.input("größer")) == {"stdout": "0 größerg"}
    assert session.run(start + "key? .") == {"stdout": "0 "}
    assert "nobody to give input" in session.run(start + "pad 20 accept")["error"]


def test_an_interrupt_ends_a_wait_for_input(either):
    session, start = either
    assert "user interrupt (-28)" in session.run(start + "key", session.manager.interrupt_kernel)["error"]


def test_completion(kernel, folder):
    (folder / "shapes.fs").touch()
    found = kernel.ask("complete", "( 😀 ) 2 squ drop", 11)
    assert (found["matches"], found["cursor_start"], found["cursor_end"]) == (["square"], 8, 11)
    assert kernel.ask("complete", "include sha")["matches"] == ["shapes.fs"]


def test_inspection_gives_help_and_then_source(kernel):
    brief, full = (kernel.ask("inspect", "2 square .", 4, level)["data"]["text/plain"] for level in (0, 1))
    assert brief.startswith("square ( n -- n*n )") and "Multiply n by itself." in brief
    assert "dup * ;" in full and "dup * ;" not in brief
    assert not kernel.ask("inspect", "nonesuch", 2)["found"] and not kernel.ask("inspect", "", 0)["found"]


def test_a_console_goes_on_to_another_line_inside_a_definition(kernel):
    cells = [': a ." ;" \\ ;', ": a\n[char] : ;", "1 2 +"]
    assert [kernel.ask("is_complete", code)["status"] for code in cells] == [
        "incomplete",
        "complete",
        "complete",
    ]


def test_the_magic_shares_its_system_with_python(ipython):
    assert ipython.run("%%forth\n: cube dup dup * * ;\n2 cube") == {"result": "<1> 8"}
    assert ipython.run("forth.pop(), forth.call('cube', 3)") == {"result": "(8, (27,))"}
    assert ipython.run("forth.push(4); x = 1\n%forth cube . .( {x} $x)") == {"stdout": "64 {x} $x"}
    assert ipython.run("%%forth\ncub")["error"].startswith("<cell>:2:1: error: undefined word: cub")


def test_loading_the_magic_again_starts_afresh_and_spares_the_users_variable(ipython):
    assert ipython.run("old = forth\n%reload_ext pyforth\nforth is old") == {"result": "False"}
    code = "forth = 'mine'\n%reload_ext pyforth\nsystem = %forth\nforth, system.call('+', 1, 2)"
    assert ipython.run(code) == {"result": "('mine', (3,))"}


def test_the_example_notebook_gives_the_outputs_that_it_shows(folder):
    path = ROOT / "docs" / "examples" / "first-steps.ipynb"
    saved, run = (nbformat.read(path, 4) for _ in range(2))
    manager = AsyncKernelManager(kernel_name="pyforth", transport="ipc", ip=str(folder / "example"))
    client = NotebookClient(run, manager, timeout=SECONDS, record_timing=False, coalesce_streams=True)
    client.execute(cleanup_kc=True, env=environment())
    assert run.cells == saved.cells

"""The options that start the server and install the kernel."""

import pytest
from support import pyforth, python


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--lsp", "a.fs"], "--lsp cannot be used with a.fs"),
        (["--check", "--lsp"], "--lsp cannot be used with --check"),
        (["-e", "", "--lsp"], "--lsp cannot be used with -e"),
        (["--install-kernel", "--timeout=1"], "--install-kernel cannot be used with --timeout"),
    ],
)
def test_a_service_runs_no_program(arguments, message, tmp_path):
    done = pyforth(*arguments, env={"JUPYTER_DATA_DIR": str(tmp_path)})
    assert (done.returncode, done.stderr.splitlines()[0]) == (2, f"pyforth: {message}")


@pytest.mark.parametrize(("option", "library"), [("--lsp", "pygls"), ("--install-kernel", "ipykernel")])
def test_without_its_extra_an_option_says_what_to_install(option, library):
    done = python("-S", "-m", "pyforth", option)
    assert done.returncode == 1 and done.stderr.endswith(f" -m pip install {library}\n")

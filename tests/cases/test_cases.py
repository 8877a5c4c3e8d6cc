"""The acceptance cases in tests/cases, each in a fresh process and folder.

A case is a TOML table:
  source  text of main.fs            args    command line (default: main.fs)
  files   more files, name -> text   stdin   standard input
  encoding, newline                  how main.fs is saved (default: UTF-8, LF)
  out     standard output, compared word by word; or out_ends, how it ends
  python  a Python program to run in pyforth's place
  err     pieces that standard error must hold, in any letter case
  status  exit status (default: 0)   hot     true: too long a run for --jit=off
  slow    the modes in which only a thorough run tries it
"""

import tomllib

import pytest
from support import MODES, ROOT, pyforth, python


def marks(name, case):
    """To save time, a quick run tries each case with `auto`, and with just one of the other two modes."""
    return [pytest.mark.slow(mode) for mode in case.get("slow", [MODES[1 + len(name) % 2]])]


CASES = [
    pytest.param(case, mode, id=f"{path.stem}/{name}/{mode}", marks=marks(name, case))
    for path in sorted((ROOT / "tests" / "cases").glob("*.toml"))
    for name, case in tomllib.loads(path.read_text(encoding="utf-8")).items()
    for mode in MODES
    if not (case.get("hot") and mode == "off") and ("python" not in case or mode == "auto")
]


@pytest.mark.parametrize(("case", "mode"), CASES)
def test_case(case, mode, tmp_path):
    for name, text in case.get("files", {}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(text.encode())
    source = case.get("source", "").replace("\n", case.get("newline", "\n"))
    (tmp_path / "main.fs").write_bytes(source.encode(case.get("encoding", "utf-8")))
    if "python" in case:
        done = python("-c", case["python"], stdin=case.get("stdin", ""), cwd=tmp_path)
    else:
        arguments = case.get("args", ["main.fs"])
        done = pyforth(f"--jit={mode}", *arguments, stdin=case.get("stdin", ""), cwd=tmp_path)
    assert done.returncode == case.get("status", 0), done.stderr
    if "out_ends" in case:
        assert done.stdout.rstrip().endswith(case["out_ends"]), done.stdout + done.stderr
    else:
        assert done.stdout.split() == case.get("out", "").split(), done.stderr
    for piece in case.get("err", []):
        assert piece.lower() in done.stderr.lower()

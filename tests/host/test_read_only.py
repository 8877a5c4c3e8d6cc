"""A read-only machine reads plain files, and changes nothing."""

import os

import pytest

from pyforth import Forth, ForthError


@pytest.fixture
def forth(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old.fs").write_text("42")
    (tmp_path / "folder").mkdir()
    os.mkfifo(tmp_path / "fifo")
    with Forth(timeout=20) as forth:
        forth._vm.read_only = True
        yield forth


@pytest.mark.parametrize(
    "source",
    [
        's" new" w/o create-file throw',
        's" old.fs" r/o create-file throw',
        's" old.fs" r/w open-file throw',
        's" old.fs" w/o open-file throw',
        's" old.fs" delete-file throw',
        's" old.fs" s" new" rename-file throw',
        's" new" 511 =mkdir throw',
        's" new/deep" 511 mkdir-parents throw',
        's" folder" set-dir throw',
        "1 block drop update flush",
        "use old.fs 0 block drop update save-buffers",
        's" fifo" r/o open-file throw',
        "include fifo",
        "use fifo 1 block",
        "include /proc/self/status",
        's" touch new" system',
    ],
)
def test_what_could_change_or_wait_is_refused(forth, tmp_path, source):
    refused = []
    forth._vm.refused = refused.append
    with pytest.raises(ForthError, match="is switched off"):
        forth.evaluate(source)
    forth.evaluate("empty-buffers")
    assert refused and os.getcwd() == str(tmp_path)
    assert sorted(os.listdir()) == ["fifo", "folder", "old.fs"] and (tmp_path / "old.fs").read_text() == "42"


def test_plain_files_can_be_read_but_not_written_through_their_ids(forth, tmp_path):
    forth.evaluate('include old.fs  s" old.fs" slurp-file nip  s" old.fs" r/o open-file throw value file')
    forth.evaluate('s" x" file write-file 0<>  0. file resize-file 0<>')
    assert forth.stack == [42, 2, -1, -1] and (tmp_path / "old.fs").read_text() == "42"

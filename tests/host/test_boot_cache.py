"""The boot cache saves time, and whatever happens to it costs nothing else."""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import COMMAND, environment, pyforth

from pyforth.host import cache

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")
VALUE = (b"code" * 20, ["names"])


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    return tmp_path / "pyforth"


@pytest.fixture
def entry(folder):
    cache.save("kind", "key", VALUE)
    assert cache.load("kind", "key") == VALUE
    return folder / "kind-key"


def runs(*options):
    done = pyforth(*options, "-e", ": f 6 7 * . ; f")
    return (done.returncode, done.stdout, done.stderr) == (0, "42 ", "")


def age(path, days):
    os.utime(path, (time.time() - days * 24 * 3600,) * 2)


def test_a_file_that_is_cut_short_or_changed_anywhere_is_not_used(entry):
    whole = entry.read_bytes()
    for index, byte in enumerate(whole):
        for damaged in (whole[:index], whole[:index] + bytes([byte ^ 1]) + whole[index + 1 :]):
            entry.write_bytes(damaged)
            assert cache.load("kind", "key") is None


def test_a_file_under_another_name_is_not_used(entry):
    entry.rename(entry.with_name("other-key"))
    assert cache.load("other", "key") is None


@pytest.mark.parametrize("make", [Path.mkdir, os.mkfifo, lambda path: path.symlink_to("moved")])
def test_only_a_plain_file_is_used(entry, make):
    entry.rename(entry.with_name("moved"))
    make(entry)
    assert cache.load("kind", "key") is None
    cache.save("kind", "key", VALUE)
    assert sorted(os.listdir(entry.parent)) == ["kind-key", "moved"]


@pytest.mark.parametrize("bit", [0o020, 0o002])
@pytest.mark.parametrize("part", ["file", "folder"])
def test_what_others_can_write_is_not_used(entry, part, bit):
    path = entry if part == "file" else entry.parent
    path.chmod(path.stat().st_mode | bit)
    assert cache.load("kind", "key") is None


def test_another_users_cache_is_neither_read_nor_written(entry, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: entry.stat().st_uid + 1)
    cache.save("kind", "new", VALUE)
    assert (cache.load("kind", "key"), os.listdir(entry.parent)) == (None, ["kind-key"])


def test_the_cache_is_private_under_any_umask(folder):
    outer = os.umask(0)
    try:
        cache.save("kind", "key", VALUE)
    finally:
        os.umask(outer)
    assert [path.stat().st_mode & 0o777 for path in (folder, folder / "kind-key")] == [0o700, 0o600]


def test_a_read_only_cache_is_still_used(entry, monkeypatch):
    real_open = os.open

    def refuse(*arguments):
        raise PermissionError

    age(entry, 2)
    monkeypatch.setattr(os, "utime", refuse)  # Permissions would not stop root.
    monkeypatch.setattr(os, "open", lambda p, how, mode: (refuse if how & os.O_CREAT else real_open)(p, how))
    cache.save("kind", "new", VALUE)
    assert (cache.load("kind", "key"), cache.load("kind", "new")) == (VALUE, None)
    monkeypatch.undo()


def test_without_a_home_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", "relative")
    monkeypatch.setenv("HOME", "relative")
    cache.save("kind", "key", VALUE)
    assert os.listdir(tmp_path) == []


@pytest.mark.parametrize(("limit", "value"), [("MAX_FILES", 3), ("MAX_BYTES", 3500)])
def test_the_files_that_were_used_longest_ago_make_room(folder, monkeypatch, limit, value):
    for days, key in enumerate("abcd", 2):
        cache.save("kind", key, bytes(1000))
        age(folder / f"kind-{key}", days)
    monkeypatch.setattr(cache, limit, value)
    cache.load("kind", "d")
    cache.save("other", "new", bytes(1000))
    assert sorted(os.listdir(folder)) == ["kind-a", "kind-d", "other-new"]


def test_a_file_unused_for_a_month_goes(entry):
    age(entry, 31)
    cache.save("other", "new", VALUE)
    assert os.listdir(entry.parent) == ["other-new"]


def test_files_that_it_did_not_write_are_never_pruned(entry):
    (entry.parent / "history").write_text("kept")
    age(entry.parent / "history", 99)
    cache.save("other", "new", VALUE)
    assert (entry.parent / "history").read_text() == "kept"


@pytest.mark.slow
def test_processes_build_it_at_once_and_a_later_one_mends_it(folder):
    with ThreadPoolExecutor() as pool:
        assert all(pool.map(runs, ["--jit=eager"] * 2))
    built = {path: path.stat().st_ino for path in folder.iterdir()}
    assert folder / f"image-{cache.system_key()}" in built
    assert runs("--jit=eager")
    assert {path: path.stat().st_ino for path in built} == built
    for path in built:
        os.truncate(path, 100)
    assert runs("--jit=eager")
    assert all(path.stat().st_size > 100 for path in built)


def test_pyforth_runs_where_the_folder_cannot_be_made(folder):
    folder.write_text("in the way")
    assert runs()


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's ulimit -f")
@pytest.mark.slow
def test_a_write_that_fails_half_way_leaves_nothing(folder):
    command = ["sh", "-c", 'ulimit -f 8 && exec "$@"', "sh", *COMMAND, "-e", "7 ."]
    done = subprocess.run(command, env=environment(PYTHONDONTWRITEBYTECODE="1"), capture_output=True)
    assert (done.stdout, done.stderr, os.listdir(folder)) == (b"7 ", b"", [])

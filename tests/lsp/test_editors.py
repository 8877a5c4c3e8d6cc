"""The set-ups in docs/editors.md work in the real editors. Each test is skipped if its editor is missing."""

import os
import re
import shutil
import subprocess
import sys
from glob import glob

import pytest
from support import ROOT, environment

PAGE = (ROOT / "docs" / "editors.md").read_text(encoding="utf-8")

# Each script types a line, and prints the marked text, the hover and the place of a definition.
NEOVIM = """
vim.cmd("edit main.fs")
vim.api.nvim_buf_set_lines(0, 1, 1, false, { "( é😀 ) 2 square typo" })
vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
local found = vim.diagnostic.get(0)[1]
local line = vim.api.nvim_buf_get_lines(0, found.lnum, found.lnum + 1, true)[1]
io.write(line:sub(found.col + 1, found.end_col), "\\n")
vim.api.nvim_win_set_cursor(0, { 2, found.col - 2 })
vim.cmd("normal K")
vim.wait(60000, function() return #vim.api.nvim_list_wins() > 1 end)
io.write(table.concat(vim.api.nvim_buf_get_lines(vim.fn.winbufnr(2), 0, -1, true), "\\n"), "\\n")
vim.cmd("normal gd")
vim.wait(60000, function() return vim.fn.expand("%:t") ~= "main.fs" end)
io.write(vim.fn.expand("%:t"), ":", vim.fn.line("."), "\\n")
"""
EMACS = """
(find-file "main.fs")
(run-hooks 'post-command-hook)
(defun wait-for (test) (with-timeout (60) (while (not (funcall test)) (accept-process-output nil 0.05))))
(wait-for #'eglot-current-server)
(goto-char (point-max))
(insert "( \\u00e9\\U0001f600 ) 2 square typo")
(eglot--signal-textDocument/didChange)
(flymake-start)
(wait-for #'flymake-diagnostics)
(let ((found (car (flymake-diagnostics))) (hover nil))
  (princ (concat (buffer-substring (flymake-diagnostic-beg found) (flymake-diagnostic-end found)) "\\n"))
  (goto-char (- (flymake-diagnostic-beg found) 2))
  (eglot-hover-eldoc-function (lambda (text &rest _) (setq hover text)))
  (wait-for (lambda () hover))
  (princ (concat hover "\\n")))
(xref-find-definitions "square")
(princ (format "%s:%d\\n" (buffer-name) (line-number-at-pos)))
"""
EDITORS = {
    "nvim": ("lua", NEOVIM, ["--headless", "-n", "-u", "init.lua", "-c", "luafile try.lua", "-c", "qall!"]),
    "emacs": ("elisp", EMACS, ["--batch", "-f", "package-initialize", "-l", "init.elisp", "-l", "try.elisp"]),
}


@pytest.mark.parametrize("editor", EDITORS)
def test_the_editor_marks_an_error_shows_help_and_finds_a_definition(editor, tmp_path):
    if not shutil.which(editor) or (editor == "emacs" and not glob("/usr/share/emacs/site-lisp/elpa/eglot*")):
        pytest.skip(f"needs Debian's {editor}")
    language, script, arguments = EDITORS[editor]
    (tmp_path / f"init.{language}").write_text(re.search(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)[1])
    (tmp_path / f"try.{language}").write_text(script, encoding="utf-8")
    (tmp_path / "lib.fs").write_text("\\ Multiply *n* by itself.\n: square ( n -- n*n )  dup * ;\n")
    (tmp_path / "main.fs").write_text("require lib.fs\n")
    homes = {f"XDG_{kind}_HOME": str(tmp_path) for kind in ("CONFIG", "DATA", "STATE")}
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    done = subprocess.run(
        [editor, *arguments],
        cwd=tmp_path,
        env=environment(HOME=str(tmp_path), PATH=path, **homes),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=400,
    )
    lines = done.stdout.splitlines()
    assert (lines[:1], lines[-1:]) == (["typo"], ["lib.fs:2"]), done.stdout + done.stderr
    assert "square ( n -- n*n )" in done.stdout and "Multiply *n* by itself." in done.stdout

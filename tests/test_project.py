"""The tree keeps to what its pages say of it."""

import ast
import re

import pytest
from support import ROOT

# From the bottom up, as docs/architecture.md lists them.
LAYERS = [
    {"machine"},
    {"primitives"},
    {"analysis"},
    {"native"},
    {"boot"},
    {"__init__", "api", "runner", "values", "host_streams"},
    {"__main__", "cli", "command", "options", "repl"},
]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def layer_of(name):
    return next(level for level, names in enumerate(LAYERS) if name in names)


def imported_by(path):
    """The first part, within the package, of each module that a file imports."""
    package = path.relative_to(ROOT / "pyforth").parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = [*package[: len(package) + 1 - node.level], *filter(None, [node.module])]
            for alias in node.names:
                first = [*base, alias.name][0].split(".")[0]
                yield first if any(first in names for names in LAYERS) else "__init__"


def test_imports_point_down():
    upward = [
        f"{path.relative_to(ROOT)} imports {name}"
        for path in (ROOT / "pyforth").rglob("*.py")
        for name in imported_by(path)
        if layer_of(name) > layer_of(path.relative_to(ROOT / "pyforth").parts[0].removesuffix(".py"))
    ]
    assert upward == []


def test_one_module_imports_llvmlite():
    sources = (ROOT / "pyforth").rglob("*.py")
    importing = [
        p.name for p in sources if re.search(r"(import|from) llvmlite", p.read_text(encoding="utf-8"))
    ]
    assert importing == ["engine.py"]


def prose(page):
    return re.sub(r"```.*?```|`[^`\n]*`(?!\]\()", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^)#: ]*)(?:#([^)]*))?\)", prose(page)):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


def test_the_readme_lists_every_page_and_the_command_that_ci_runs():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"](docs/{page.name})" not in readme] == []
    (command,) = re.findall(r"^    (.*pytest.*)$", readme, re.MULTILINE)
    assert command in (ROOT / ".ci" / "run").read_text(encoding="utf-8").splitlines()

"""The tree keeps to what its pages say of it."""

import ast
import re
from graphlib import TopologicalSorter

from support import ROOT

from pyforth.primitives import everything  # noqa: F401
from pyforth.primitives.declare import PRIMITIVES

ARCHITECTURE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
# From the top down, as that page's table lists them.
LAYERS = [
    re.findall(r"`(\w+)(?:/|\.py)`", row)
    for row in re.findall(r"(?m)^\| (`\w+(?:/|\.py)`.*?) \|", ARCHITECTURE)
]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "pyforth").rglob("*.py")
}


def package_of(module):
    return [*module.split("."), "__init__"][1]


def layer_of(module):
    return next(level for level, names in enumerate(LAYERS) if package_of(module) in names)


def imported_by(module):
    """The modules of pyforth that one imports anywhere: at its top, in a function, or only for types."""
    path = MODULES[module]
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in MODULES)
        elif isinstance(node, ast.ImportFrom):
            above = package[: len(package) + 1 - node.level] if node.level else []
            base = ".".join([*above, *filter(None, [node.module])])
            named = (f"{base}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else base for name in named if base in MODULES)


def test_imports_point_down():
    upward = [
        f"{module} imports {other}"
        for module in MODULES
        for other in imported_by(module)
        if package_of(other) != package_of(module) and layer_of(other) <= layer_of(module)
    ]
    assert upward == []


def test_no_imports_form_a_circle():
    order = TopologicalSorter({module: imported_by(module) for module in MODULES}).static_order()
    assert sorted(order) == sorted(MODULES)


def test_only_packages_lie_at_the_top_and_each_has_its_tests():
    assert sorted(path.name for path in (ROOT / "pyforth").glob("*.py")) == ["__init__.py", "__main__.py"]
    packages = {path.parent.name for path in (ROOT / "pyforth").glob("*/__init__.py")}
    assert packages <= {path.parent.name for path in (ROOT / "tests").glob("*/test_*.py")}


def test_no_reader_of_threads_knows_a_primitive_by_name():
    """They ask for its traits."""
    comparisons = (
        f"{module}:{node.lineno}"
        for module, path in MODULES.items()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Compare)
        and any(
            isinstance(part, ast.Constant)
            and re.fullmatch(r"\(\S+\)|execute", str(part.value))
            and part.value in PRIMITIVES
            for part in ast.walk(node)
        )
    )
    assert list(comparisons) == []


def test_one_module_imports_llvmlite():
    sources = (ROOT / "pyforth").rglob("*.py")
    importing = [
        p.name for p in sources if re.search(r"(import|from) llvmlite", p.read_text(encoding="utf-8"))
    ]
    assert importing == ["llvm.py"]


def test_the_readme_lists_every_page_and_the_command_that_ci_runs():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"](docs/{page.name})" not in readme] == []
    (command,) = re.findall(r"^    (.*pytest.*)$", readme, re.MULTILINE)
    assert command in (ROOT / ".ci" / "run").read_text(encoding="utf-8").splitlines()


def test_the_walk_through_quotes_the_source():
    walk = ARCHITECTURE.partition("## Adding a word")[2]
    quoted = [re.sub(r"(?m)^    ", "", block) for block in re.findall(r"(?m)(?:^    .*\n)+", walk)]
    sources = "".join(path.read_text(encoding="utf-8") for path in [ROOT / "kernel.fs", *MODULES.values()])
    assert [block in sources for block in quoted] == [True] * 3

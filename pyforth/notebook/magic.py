"""`%%forth` and `%forth`, for IPython."""

from typing import Any

from IPython.core.magic import no_var_expand

from ..embed.forth import Forth, ForthError
from .cells import NotebookForth


class _Stacks(str):
    def __repr__(self) -> str:
        return str(self)


def register(shell: Any) -> None:
    """Add the magic. Its system is the variable `forth`, unless the user has one of that name."""
    system = NotebookForth(lambda: input())  # Not `input` itself: ipykernel replaces that for each cell.
    if isinstance(shell.user_ns.get("forth", system), NotebookForth):
        shell.user_ns["forth"] = system

    def forth(line: str, cell: str | None = None) -> Forth | str | None:
        """Run the cell or the line as Forth, and show the stacks. `%forth` alone gives the Forth instance."""
        if cell is None and not line.strip():
            return system
        try:
            stacks = system._run_cell(line if cell is None else f"{line}\n{cell}", "<cell>")
        except ForthError as error:
            # IPython shows this in place of Python's traceback.
            vars(error)["_render_traceback_"] = str(error).splitlines
            raise
        return _Stacks(stacks) if stacks else None

    shell.register_magic_function(no_var_expand(forth), "line_cell")

"""What Python code sees of a throw."""


class ForthError(Exception):
    """A throw that no `catch` took. `str()` of it is the report that the command prints."""

    __module__ = "pyforth"

    code: int = 0
    """The throw code."""
    message: str = ""
    """What went wrong, such as `undefined word: foo`."""
    place: str | None = None
    """Where in the source, as `file:line:column`, if any source was being read."""
    callers: tuple[str, ...] = ()
    """The Forth words that were running, innermost first."""
    _detail = ""  # What the message adds to the meaning of the code.

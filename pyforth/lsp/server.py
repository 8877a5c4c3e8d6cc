"""The protocol's side: it keeps the open files, and passes each question to a file's worker."""

from pygls.lsp.server import LanguageServer

from .. import __version__


def serve(include_path: list[str], seconds: float | None) -> int:
    LanguageServer("pyforth", __version__).start_io()
    return 0

"""`--lsp` and `--install-kernel`, each of which needs an extra that a plain install lacks."""

import shlex
import sys
from importlib.util import find_spec

from .options import Options

_NEEDS = {"--lsp": ("pygls", "lsp"), "--install-kernel": ("ipykernel", "jupyter")}


def run_service(options: Options) -> int:
    """The exit status."""
    library, extra = _NEEDS[options.service]
    if not find_spec(library):
        return _fail(
            f"{options.service} needs {library}. Install pyforth's extra `{extra}`, or run:\n"
            f"    {shlex.quote(sys.executable)} -m pip install {library}"
        )
    if options.service == "--lsp":
        from ..lsp.server import serve

        return serve(options.include_path, options.timeout)
    from ..notebook.install import install

    try:
        print(f"Installed the kernel pyforth in {install()}")
    except OSError as error:
        return _fail(f"cannot install the kernel: {error}")
    return 0


def _fail(message: str) -> int:
    print(f"pyforth: error: {message}", file=sys.stderr)
    return 1

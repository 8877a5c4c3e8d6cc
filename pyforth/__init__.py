"""pyforth: a complete Forth-2012 system with closures and a native-code tier."""

__all__ = ["Forth", "ForthError"]
__version__ = "0.1.0"

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .embed.forth import Forth, ForthError
else:
    # Loaded on first use, so that the command has taken charge of Ctrl-C before anything slow is imported.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from .embed import forth

        return getattr(forth, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


def load_ipython_extension(shell: object) -> None:
    """What `%load_ext pyforth` calls in IPython. It adds `%%forth`."""
    from .notebook.magic import register

    register(shell)


del TYPE_CHECKING

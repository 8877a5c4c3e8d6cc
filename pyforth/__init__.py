"""pyforth: a complete Forth-2012 system with closures and a native-code tier."""

from .api import Forth, ForthError

__all__ = ["Forth", "ForthError"]
__version__ = "0.1.0"

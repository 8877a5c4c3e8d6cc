"""Calls between Python and Forth: values on their way in and out, and what `python.fs` offers."""

"""Primitives of the files words."""

"""Primitives of the floats words."""

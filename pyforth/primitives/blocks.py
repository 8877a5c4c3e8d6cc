"""Primitives of the blocks words."""

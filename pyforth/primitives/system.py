"""Primitives of the system words."""

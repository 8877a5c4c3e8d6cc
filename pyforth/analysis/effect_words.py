"""The primitives behind `effect`, the type markers and `--check`."""

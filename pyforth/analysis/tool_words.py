"""The primitives behind `help`, `locate` and the debugger."""

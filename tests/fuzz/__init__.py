"""A seeded fuzzer: no program may crash or hang pyforth. `python -m tests.fuzz --help` says how to run it."""

"""Threads back to source: `see`, `.quot`, `quot=` and `quot-uncons`, on the one reader in phrases.py."""

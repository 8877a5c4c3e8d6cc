"""Signatures: the walk of effect inference, with equations between stacks noted on the way and unified."""

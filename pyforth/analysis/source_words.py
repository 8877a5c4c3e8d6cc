"""The primitives that give a thread back as source."""

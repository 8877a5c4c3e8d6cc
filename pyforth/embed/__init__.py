"""The public `Forth` class, and values on their way in and out."""

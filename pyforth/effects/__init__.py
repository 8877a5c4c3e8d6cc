"""Stack effects: inferring them from threads, and checking comments against them. Start at inference.py."""

"""The Python words, a file a topic. A topic is imported when one of its words first runs in Python."""

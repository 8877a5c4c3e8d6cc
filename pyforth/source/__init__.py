"""Source text: encodings, origins, places, lines and comments."""

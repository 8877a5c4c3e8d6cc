"""Reading threaded code: decoding, and control flow."""

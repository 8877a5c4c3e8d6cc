"""Reading threaded code: decoding, control flow, stack effects and source form."""

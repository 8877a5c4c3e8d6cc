"""All that touches the operating system: files, the console, the terminal, signals and the cache."""

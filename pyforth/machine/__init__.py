"""The virtual machine: image, memory map, dictionary headers, inner interpreter and throw codes."""

"""The virtual machine: memory map, image, headers, throw codes and inner interpreter. It does no I/O."""

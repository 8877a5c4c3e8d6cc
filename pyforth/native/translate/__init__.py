"""Threads to LLVM IR: optimised code."""

"""Threads to LLVM IR."""

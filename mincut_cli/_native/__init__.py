"""Thin Cython wrappers over csrc. Private."""

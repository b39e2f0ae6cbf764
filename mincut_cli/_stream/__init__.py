"""Graphs that may not fit in memory, and graphs in many files; docs/large-graphs.md has the method.

A plain run on a small file imports none of this.
"""

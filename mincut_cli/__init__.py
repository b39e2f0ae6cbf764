"""Every global minimum cut of a large undirected graph."""

__version__ = "0.1.0"

"""The algorithms, exact and fast, one to a module."""

"""Formulas, the encodings of the rules, and the solvers."""

"""Misreporting in a named instance: best responses, equilibria and dynamics."""

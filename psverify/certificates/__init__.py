"""Verdicts as files that others can check."""

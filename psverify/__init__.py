"""Prove, test and refute claims about the probabilistic serial rule."""

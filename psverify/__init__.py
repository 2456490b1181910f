"""Prove, test and refute claims about the probabilistic serial rule.

The public names are those of __init__.pyi. Each is imported at its first use, so that a command
starts without loading the others.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

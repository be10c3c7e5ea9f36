"""Distributed projection-free bandit feedback optimisation.

The public names are listed in ``__init__.pyi`` and load on first use, so importing the package is instant.
"""

import sys

import lazy_loader

from dpfoa._moved import OldPaths, with_old_names

_public, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__getattr__ = with_old_names(_public)
sys.meta_path.insert(0, OldPaths())

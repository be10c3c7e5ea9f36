"""This project's variant of Algorithm 1, whose dual variable cannot wind up."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, submod_attrs={"controller": ["MEMORY", "AntiWindupDPFOA"]})

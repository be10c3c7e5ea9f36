"""Plants from the engineering literature, simulated by other people's tools."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, submodules=["feeders", "tank"])

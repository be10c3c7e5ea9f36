"""How a run is scored: the comparators, and the optimum that they charge against."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__,
    submod_attrs={
        "comparator": ["Certificate", "Comparator", "Totals", "checkpoints"],
        "selection": ["comparator_for"],
    },
)

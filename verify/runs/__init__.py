"""Recorded runs, on which inequalities are monitored."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__,
    submod_attrs={
        "paper": [
            "HORIZON",
            "batch",
            "instances",
            "networks",
            "reach",
            "record",
            "recorded_runs",
            "replay",
            "substituted",
        ],
        "recording": ["Run", "at_each_point", "norm", "project"],
    },
)

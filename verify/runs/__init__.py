"""Short recorded runs, on which inequalities are monitored."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__,
    submod_attrs={
        "paper": [
            "HORIZON",
            "Run",
            "batch",
            "instances",
            "networks",
            "norm",
            "project",
            "reach",
            "record",
            "recorded_runs",
            "replay",
            "substituted",
        ],
        "recording": ["at_each_point"],
    },
)

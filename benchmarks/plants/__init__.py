"""Controllers and outside optimisers on control problems: ``python -m benchmarks.plants``."""

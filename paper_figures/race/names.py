"""What the race's entrants are called in text and figures."""

from verify.experiments.race import DEFAULT

NAMES = {DEFAULT: "anti-windup, self-scaling"}
"""Where that differs from the key in the data."""


def named(label: str) -> str:
    """An entrant's name for a reader."""
    return NAMES.get(label, label)

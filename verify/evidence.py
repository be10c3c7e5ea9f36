"""What a check found, as plain data."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike


class Kind(StrEnum):
    """The kinds of evidence. Only `EXACT` kinds may be steps of a proof."""

    IDENTITY = "identity"
    CERTIFICATE = "certificate"
    FACT = "exact fact"
    PROOF = "proof"
    WORST_CASE = "worst case"
    MONITOR = "monitored runs"
    EXPECTATION = "expectation"
    MEASUREMENT = "measurement"
    WITNESS = "witness"
    BROKEN_STEP = "broken step"
    MISSING = "missing information"
    AUDIT = "audit"


EXACT = frozenset({Kind.IDENTITY, Kind.CERTIFICATE, Kind.FACT, Kind.PROOF})
NUMERICAL = frozenset({Kind.WORST_CASE, Kind.MONITOR, Kind.EXPECTATION, Kind.MEASUREMENT})
FOUNDATIONS = "What it rests on stands"
"""The title of the audit that a claim fails when one under it has fallen."""


@dataclass(frozen=True)
class Series:
    """One curve, with an optional band from `low` to `high`. Bounds and references are `dashed`."""

    label: str
    x: ArrayLike
    y: ArrayLike
    low: ArrayLike | None = None
    high: ArrayLike | None = None
    dashed: bool = False


@dataclass(frozen=True)
class Plot:
    """Curves on one pair of axes, for a report to draw."""

    x_label: str
    y_label: str
    series: Sequence[Series]
    log_x: bool = False
    log_y: bool = False


@dataclass(frozen=True)
class Evidence:
    """The result of one check. All text may hold TeX between dollar signs.

    Attributes:
        kind: How it was obtained.
        title: What was checked.
        passed: Whether the check showed what its title says. A witness passes by refuting its claim.
        summary: What was found, in a line.
        details: Further lines, such as the hypotheses that a certificate uses.
        numbers: Measured values by name.
        steps: The checks that this one is made of.
        plot: A picture of it, where one helps.
        about: The printed statements that it proves, tests or violates.
        cites: The printed conclusions of other claims that it uses.
        supposes: The conditions that it takes from an argument in words.
    """

    kind: Kind
    title: str
    passed: bool
    summary: str = ""
    details: Sequence[str] = ()
    numbers: Mapping[str, Any] = field(default_factory=dict)
    steps: Sequence["Evidence"] = ()
    plot: Plot | None = None
    about: Sequence[str] = ()
    cites: Sequence[str] = ()
    supposes: Sequence[str] = ()

    def flattened(self) -> Iterator["Evidence"]:
        """Yield this evidence, and all that it is made of."""
        yield self
        for step in self.steps:
            yield from step.flattened()

    def to_json(self) -> dict[str, Any]:
        """Return the evidence as dictionaries, lists, strings and finite numbers."""
        return plain(asdict(self))


def plain(value: Any) -> Any:
    """Return a value as JSON can hold it, with None for a number that is not finite."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [plain(item) for item in value]
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, str):
        return str(value)
    return float(value) if np.isfinite(float(value)) else None

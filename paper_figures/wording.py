"""Numbers as the sections print them."""

import math
from collections.abc import Iterable, Sequence


def power(value: float) -> str:
    """A power of ten in TeX, and any other number in full.

    >>> power(1e-3), power(20_000)
    ('$10^{-3}$', '20,000')
    """
    exponent = round(math.log10(value))
    return f"$10^{{{exponent}}}$" if math.isclose(value, 10**exponent) else f"{value:,.12g}"


def span(horizons: Sequence[int]) -> str:
    """The first and the last horizon."""
    return f"{power(horizons[0])} to {power(horizons[-1])}"


def fixed(value: float | None, digits: int = 3) -> str:
    """A number, with no sign on a zero, or a dash for none.

    >>> fixed(-1e-9), fixed(None)
    ('0.000', '-')
    """
    return "-" if value is None else f"{value:z.{digits}f}"


def estimate(value: float | None, *interval: float, digits: int = 3) -> str:
    """A number and the ends of its interval, if it has one.

    >>> estimate(2, 1.5, 2.5, digits=1), estimate(2, math.nan, math.nan)
    ('2.0 (1.5 to 2.5)', '2.000')
    """
    ends = " to ".join(fixed(end, digits) for end in interval if not math.isnan(end))
    return fixed(value, digits) + (f" ({ends})" if ends else "")


def listed(labels: Iterable[str]) -> str:
    """Labels in a sentence."""
    return "; ".join(labels) or "none"


def who_leads(low: float, high: float, level: float = 0.0) -> str:
    """From an interval of DPFOA's regret against DESA's: of their difference, or of their ratio with ``level=1``.

    >>> who_leads(-2, -1), who_leads(-1, 1), who_leads(1.1, 1.2, level=1), who_leads(math.nan, math.nan)
    ('DPFOA has less regret', 'neither clearly leads', 'DESA has less regret', 'neither clearly leads')
    """
    return (
        "DPFOA has less regret" if high < level else "DESA has less regret" if low > level else "neither clearly leads"
    )

"""The manual's table of verdicts. ``python -m verify.report.verdict_table docs/findings/verdicts.md`` rewrites it."""

import sys
from pathlib import Path

from verify.ledger import entries
from verify.report.templating import render


def verdict_table() -> str:
    """Return the page, from the published verdicts. No claim is checked."""
    claims = {name: entry.claim for name, entry in entries().items()}
    steps = [name for name, claim in claims.items() if ".md, step" in claim.where and not name.endswith("/rate")]
    return render("verdicts.md", claims=claims, steps=steps)


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(verdict_table(), encoding="utf-8")

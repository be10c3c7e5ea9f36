"""Gather the outcomes and the notebooks' sections, and write the report's files."""

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from verify.claim import Outcome
from verify.proofs import build
from verify.report.chains import chain
from verify.report.findings import as_printed, findings
from verify.report.note import note
from verify.report.provenance import provenance
from verify.report.templating import data_uri, render

_ON_THE_PAPER = ("lemmas", "witnesses", "paper-figures", "study-5-ensemble", "study", "link-loss")
_OF_OURS = ("guaranteed", "race-rates", "race", "tank", "grid", "workbench", "")
"""The notebooks' sections go by how their names begin: in the paper's order, then ours, then any other."""


def write_report(outcomes: Sequence[Outcome], out: Path, seed: int) -> Path:
    """Write ``index.html``, ``report.json`` and ``summary.md``, with any sections in ``out/figures``.

    A run of the whole ledger that reaches every published verdict also writes ``note.html``. Any other run removes an
    earlier note, which it does not bear out.
    """
    out.mkdir(parents=True, exist_ok=True)
    sections = [json.loads(path.read_text(encoding="utf-8")) for path in sorted(out.glob("figures/*.section.json"))]
    sections.sort(key=lambda section: (_place(section), section["name"]))
    made = provenance(seed)
    formal = [outcome.formal for outcome in outcomes if outcome.formal]
    shown = {"outcomes": outcomes, "findings": findings(outcomes), "formal": formal, "provenance": made}
    claims = [outcome.to_json() for outcome in outcomes]
    files = {
        "report.json": json.dumps({"format": 1, "provenance": made, "claims": claims, "sections": sections}, indent=1),
        "summary.md": render("summary.md", **shown),
        "note.html": note(outcomes, made),
    }
    for name, text in files.items():
        if text is None:
            (out / name).unlink(missing_ok=True)
        else:
            (out / name).write_text(text, encoding="utf-8")
    manifest = _manifest(out, [*(out / name for name in files), *sorted(out.glob("figures/*"))])
    (out / "manifest.json").write_text(json.dumps(manifest, indent=1), encoding="utf-8")
    found = {outcome.claim.id: outcome for outcome in outcomes}
    printed = {name for name, outcome in found.items() if as_printed(outcome.claim)}
    page = render(
        "page.html",
        **shown,
        found=found,
        papers=[outcome for name, outcome in found.items() if name.removesuffix("/repaired") in printed],
        ours=[outcome for name, outcome in found.items() if name.removesuffix("/repaired") not in printed],
        chain=lambda name: chain(name, found),
        paper_sections=[section for section in sections if _place(section) < len(_ON_THE_PAPER)],
        our_sections=[section for section in sections if _place(section) >= len(_ON_THE_PAPER)],
        manifest=manifest,
        has_note=files["note.html"] is not None,
        trusted={
            name: text for name, text in build.sources().items() if name.startswith(("Definitions", "Statements"))
        },
        picture_of=lambda name: data_uri((out / "figures" / f"{name}.png").read_bytes()),
    )
    (out / "index.html").write_text(page, encoding="utf-8")
    return out / "index.html"


def _place(section: dict[str, Any]) -> int:
    return next(k for k, beginning in enumerate(_ON_THE_PAPER + _OF_OURS) if section["name"].startswith(beginning))


def _manifest(out: Path, paths: Sequence[Path]) -> list[dict[str, Any]]:
    contents = {path.relative_to(out).as_posix(): path.read_bytes() for path in paths if path.is_file()}
    return [
        {"file": name, "bytes": len(data), "sha256": hashlib.sha256(data).hexdigest()}
        for name, data in contents.items()
    ]

"""Gather the outcomes and the notebooks' sections, and fill the templates."""

import base64
import hashlib
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2

from dpfoa.plotting import new_figure, small_png
from verify.claim import Outcome
from verify.evidence import Plot
from verify.report.drawing import draw
from verify.report.findings import findings
from verify.report.graph import layouts
from verify.report.maths import style, with_maths
from verify.report.provenance import provenance

_FIRST_SECTIONS = ("paper-figures", "study", "race")


def write_report(outcomes: Sequence[Outcome], out: Path, seed: int) -> Path:
    """Write ``index.html``, ``report.json`` and ``summary.md``, with any sections in ``out/figures``."""
    out.mkdir(parents=True, exist_ok=True)
    sections = [json.loads(path.read_text(encoding="utf-8")) for path in sorted(out.glob("figures/*.section.json"))]
    sections.sort(key=lambda section: [not section["name"].startswith(first) for first in _FIRST_SECTIONS])
    made = provenance(seed)
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.globals["maths_style"] = style
    templates.filters |= {
        "maths": with_maths,
        "plot": _plotted,
        "picture": lambda name: _data_uri((out / "figures" / f"{name}.png").read_bytes()),
    }
    shown = {"outcomes": outcomes, "findings": findings(outcomes), "sections": sections, "provenance": made}
    claims = [outcome.to_json() for outcome in outcomes]
    report = {"format": 1, "provenance": made, "claims": claims, "sections": sections}
    (out / "report.json").write_text(json.dumps(report, indent=1), encoding="utf-8")
    (out / "summary.md").write_text(templates.get_template("summary.md").render(shown), encoding="utf-8")
    manifest = _manifest(out, [out / "report.json", out / "summary.md", *sorted(out.glob("figures/*"))])
    (out / "manifest.json").write_text(json.dumps(manifest, indent=1), encoding="utf-8")
    page = templates.get_template("page.html").render(shown, graphs=layouts(outcomes), manifest=manifest)
    (out / "index.html").write_text(page, encoding="utf-8")
    return out / "index.html"


def _plotted(plot: Plot) -> str:
    figure, panel = new_figure(size=(6.4, 3.8))
    draw(plot, panel)
    return _data_uri(small_png(figure))


def _data_uri(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def _manifest(out: Path, paths: Sequence[Path]) -> list[dict[str, Any]]:
    contents = {path.relative_to(out).as_posix(): path.read_bytes() for path in paths if path.is_file()}
    return [
        {"file": name, "bytes": len(data), "sha256": hashlib.sha256(data).hexdigest()}
        for name, data in contents.items()
    ]

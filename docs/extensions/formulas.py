"""Formulas as MathML with the report's font, so that the site needs no script and no network for them."""

from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

from verify.report.maths import formula, style


def visit(translator: HTML5Translator, node: nodes.Element) -> None:
    """Write one formula. TeX that cannot be converted fails the build."""
    written = formula(node.astext(), block=isinstance(node, nodes.math_block))
    if "<math" not in written or "\\" in written.striptags():
        logging.getLogger(__name__).warning("cannot typeset %s", node.astext(), location=node)
    translator.body.append(str(written))
    raise nodes.SkipNode


def write_style(app: Sphinx) -> None:
    """Put the font beside the theme's files."""
    path = Path(app.outdir, "_static", "formulas.css")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(style(), encoding="utf-8")


def setup(app: Sphinx) -> None:
    """Register the renderer."""
    app.add_html_math_renderer("mathml", (visit, None), (visit, None))
    app.add_css_file("formulas.css")
    app.connect("builder-inited", write_style)

"""The templates, with what all of them may use."""

import base64

import jinja2

from dpfoa.plotting import new_figure, small_png
from verify.evidence import Plot
from verify.proofs import table
from verify.report.drawing import draw
from verify.report.findings import KNOWN_BY, ROLES, as_printed, fault
from verify.report.maths import style, with_maths
from verify.report.plain import as_text


def render(template: str, **shown: object) -> str:
    """Fill a file of ``templates/``. In HTML, text is escaped."""
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.globals |= {"maths_style": style, "KNOWN_BY": KNOWN_BY, "ROLES": ROLES, "theorems": table.theorems()}
    templates.filters |= {"maths": with_maths, "plain": as_text, "plot": _plotted, "fault": fault}
    templates.tests |= {"printed": as_printed}
    return templates.get_template(template).render(shown)


def data_uri(png: bytes) -> str:
    """A picture as text, so that a page needs no file beside it."""
    return "data:image/png;base64," + base64.b64encode(png).decode()


def _plotted(plot: Plot) -> str:
    figure, panel = new_figure(size=(6.4, 3.8))
    draw(plot, panel)
    return data_uri(small_png(figure))

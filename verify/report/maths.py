"""Text with TeX between dollar signs, as HTML that needs no script and no font from elsewhere."""

import base64
import contextlib
import html
import re
import unicodedata
from importlib.resources import files

from latex2mathml.converter import convert
from markupsafe import Markup, escape

_MATHS = re.compile(r"\$([^$]+)\$([.,;:]?)")
_TOKEN = re.compile(r"(<(mtext|mi|mo|mn)\b[^>]*(?<!/)>)(.*?)(</\2>)", re.DOTALL)
_VARIANT = re.compile(r' mathvariant="(?!normal)([a-z-]+)"')
_TAG = re.compile(r'</?m[a-z]+(?: (?!on|href|style)[a-z]+="[^"<>]*")* ?/?>')
# A browser spaces these as if they stood between two terms of a sum.
_LEADING_SIGN = re.compile(r"([(\[=,≤≥]</mo>)<mo>(?=[−+]</mo>)")  # noqa: RUF001
_TIGHT = re.compile(r'<mo((?: stretchy="false")?>[/|]</mo>)')
_STYLE = """
@font-face { font-family: "Embedded Math"; src: url(data:font/woff;base64,%s); }
math { font-family: "Embedded Math", math; font-size: 1.08em; }
.tex { display: inline-flex; align-items: baseline; max-width: 100%%; overflow: auto hidden; padding: 2px 1px; }
.tex.block { display: block; margin: 0.6em 0; }
"""


def with_maths(text: object) -> Markup:
    """Escaped text, with each formula as MathML.

    >>> print(with_maths("<b> and $x$").replace(' xmlns="http://www.w3.org/1998/Math/MathML" display="inline"', ""))
    &lt;b&gt; and <span class="tex"><math><mrow><mi>x</mi></mrow></math></span>
    """
    first, *pieces = _MATHS.split(str(text))
    following = zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True)
    return escape(first) + Markup().join(formula(tex, stop=stop) + words for tex, stop, words in following)


def formula(tex: str, block: bool = False, stop: str = "") -> Markup:
    """One formula as MathML, or as its TeX if it cannot be converted safely. A `stop` after it stays on its line."""
    try:
        mathml = convert(_in_known_tex(tex), display="block" if block else "inline")
    except Exception:  # the converter has a dozen exception types and no common base
        return Markup("<code>{}</code>{}").format(tex, stop)
    mathml = _TOKEN.sub(_token, mathml)
    mathml = _LEADING_SIGN.sub(r'\1<mo form="prefix">', mathml)
    mathml = _TIGHT.sub(r'<mo lspace="0" rspace="0"\1', mathml)
    if "<" in _TAG.sub("", mathml):
        return Markup("<code>{}</code>{}").format(tex, stop)
    return Markup('<span class="tex{}">{}{}</span>').format(" block" if block else "", Markup(mathml), stop)


def _token(token: re.Match[str]) -> str:
    """Escaped, as the converter passes \\text{...} through; and in styled letters, as browsers ignore mathvariant."""
    content = html.unescape(token[3])
    if variant := _VARIANT.search(token[1]):
        content = "".join(_styled(letter, variant[1].replace("bold-", "bold ").upper()) for letter in content)
    return _VARIANT.sub("", token[1]) + html.escape(content) + token[4]


def _styled(letter: str, variant: str) -> str:
    name = re.sub("LATIN |GREEK |LETTER ", "", unicodedata.name(letter, ""))
    for styled in (f"MATHEMATICAL {variant} {name}", f"{variant} {name}"):
        with contextlib.suppress(KeyError):
            return unicodedata.lookup(styled)
    return letter


def _in_known_tex(tex: str) -> str:
    """The converter lacks two environments, sized angle brackets, and the space in log T. Ones must not read as 11."""
    tex = re.sub(r"\\(?:log|ln|sin|cos)(?= +[\w\\])", r"\g<0>\\,", tex)
    tex = re.sub(r"(?<=\w) +(?=\\(?:log|ln|sin|cos)\b)", r"\\,", tex)
    tex = tex.replace(r"\mathbf{1}\mathbf{1}", r"\mathbf{1}\,\mathbf{1}")
    tex = re.sub(r"\\big(?=\\[lr]angle)", "", tex).replace("{aligned}", "{align*}")
    return tex.replace(r"\begin{gathered}", r"\begin{array}{l}").replace(r"\end{gathered}", r"\end{array}")


def style() -> Markup:
    """The CSS of formulas, with STIX Two Math inside it: browsers take the height of exponents from a maths font."""
    font = base64.b64encode(files(__package__).joinpath("font", "STIXTwoMath.woff").read_bytes()).decode()
    return Markup(_STYLE % font)

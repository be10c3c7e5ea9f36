"""Text with TeX between dollar signs, as ASCII that any terminal shows."""

import re

_TOKEN = re.compile(r"\\langle *| *\\rangle|\\[a-zA-Z]+|\\.|.", re.DOTALL)
_SIZES = re.compile(r"\\(?:left|right|[bB]igg?)(?![a-zA-Z])")
_SIGNS = {
    **{"le": " <= ", "leq": " <= ", "ge": " >= ", "geq": " >= ", "ne": " != ", "to": " -> ", "approx": " ~ "},
    **{"langle": " <", "rangle": "> ", "|": "||", "{": "{", "}": "}", "dots": "...", "ldots": "...", "pm": " +- "},
    **{"nabla": " grad ", "top": "T", "star": "*", "ell": " l ", "varepsilon": " epsilon ", "cdot": " ", "times": " "},
    **dict.fromkeys([",", ";", "!", " ", "quad", "qquad"], " "),
}
_ACCENTS = ("bar", "hat", "tilde")
_STYLES = ("mathbb", "mathbf", "mathcal", "mathrm", "text", "operatorname")


def as_text(text: object) -> str:
    r"""Return the text with each formula spelt out. One whose braces do not match stays as it is.

    >>> as_text(r"If $\|\bar{a}_t\| \le \frac{D^{2}}{2 \eta}$, then $R = O\left(T^{3/4} \sqrt[4]{P + 1}\right)$")
    'If ||a_bar_t|| <= D^2/(2 eta), then R = O(T^(3/4) (P + 1)^(1/4))'
    """
    return re.sub(r"\$([^$]+)\$", _spelt, str(text))


def _spelt(formula: re.Match[str]) -> str:
    tokens = [*_TOKEN.findall(_SIZES.sub("", formula[1])), "}"]
    try:
        text = _until("}", tokens)
    except IndexError:
        return formula[0]
    return formula[0] if tokens else text


def _until(closing: str, tokens: list[str]) -> str:
    """Take the tokens up to a closing one off the list, and spell them."""
    text = ""
    while tokens[0] != closing:
        spelt = _next(tokens)
        text += spelt.lstrip() if text.endswith(("||", "<")) and spelt[1:2].isalpha() else spelt
    tokens.pop(0)
    return re.sub(r"(?<=[(\[/]) | (?=[)\],_^/'*])", "", " ".join(text.split()))


def _argument(tokens: list[str]) -> str:
    while tokens[0].isspace():
        tokens.pop(0)
    return _next(tokens).strip()


def _next(tokens: list[str]) -> str:
    token = tokens.pop(0)
    name = token.strip().removeprefix("\\") or " "
    if token == "{":
        return _until("}", tokens)
    if token in "^_":
        script = _argument(tokens)
        gap = " " if tokens[0].isalnum() else ""
        return script if script == "*" else token + _grouped(script, r"\W") + gap
    if token == name:
        return token
    if name in ("frac", "tfrac"):
        above, below = _argument(tokens), _argument(tokens)
        ratio = f"{_grouped(above, '[-+/]')}/{_grouped(below, '[-+/ ]')}"
        following = next(each for each in tokens if not each.isspace())
        return f" {ratio}" if re.fullmatch(r"[-+=<>,)\]}]|\\[lg]eq?", following) else f" ({ratio})"
    if name == "sqrt":
        degree = tokens[0] == "[" and tokens.pop(0) and _until("]", tokens)
        below = _argument(tokens)
        return f" {_grouped(below, '[-+/ ^]')}^(1/{degree}) " if degree else f" sqrt({below}) "
    if name in _ACCENTS:
        return f" {_argument(tokens)}_{name}"
    if name in _STYLES:
        return f" {_argument(tokens)}"
    return _SIGNS.get(name, f" {name}{'' if tokens[0] == '(' else ' '}")


def _grouped(text: str, separator: str) -> str:
    """In brackets, if it has such a separator outside any."""
    outer, count = text, 1
    while count:
        outer, count = re.subn(r"\([^()]*\)", "x", outer)
    return f"({text})" if re.search(separator, outer) else text

"""What the ledger's quantities are in Coq. The entries are in ``dictionary.toml``, under plain names."""

import re
import tomllib
from collections import ChainMap
from functools import cache

import sympy as sp

from verify.bounds import anti_windup, constants, paper, potential, setting
from verify.bounds.quantities import V
from verify.checks.terms import NONE, Average, GivenPast, Mean, Named, Term, Total
from verify.checks.vectors import Inner, Length, Node
from verify.proofs.build import ROOT
from verify.proofs.table import Theorem

DICTIONARY = "dictionary.toml"
_OPERATORS = {Total: "sum", Average: "average", Mean: "E", GivenPast: "E_t"}


def plain(x: sp.Expr) -> str:
    """Return a name for a quantity that does not depend on how sympy orders or typesets it.

    >>> from verify.bounds.quantities import d, d_bar
    >>> plain(Length(d - d_bar))
    '|d[i,t] - d_bar[t]|'
    """
    if isinstance(x, sp.Symbol):
        return re.sub(r"\\mathcal|[\\{}]", "", re.sub(r"\\(bar|hat|tilde)\{(\w+)\}", r"\2_\1", x.name))
    if isinstance(x, Named):
        return plain(x.args[0])
    if isinstance(x, Term):
        indices = ",".join(str(index).replace(" ", "") for index in x.args[1:3] if index != NONE)
        return plain(x.args[0]) + f"[{indices}]" * bool(indices) + f"({_listed(x.args[3:])})" * bool(x.args[3:])
    if isinstance(x, Length):
        return f"|{plain(x.args[0])}|"
    if isinstance(x, Inner):
        return f"|{plain(x.args[0])}|^2" if x.args[0] == x.args[1] else f"<{_listed(x.args)}>"
    if isinstance(x, Node):
        return f"{_OPERATORS.get(type(x), type(x).__name__.lower())}({plain(x.args[0])})"
    if x.is_Add:
        terms = sorted(map(plain, x.args), key=lambda term: (term.startswith("-"), term))
        return " + ".join(terms).replace("+ -", "- ")
    if x.is_Mul:
        number, factors = x.as_coeff_mul()
        return {1: "", -1: "-"}.get(number, f"{number} ") + " ".join(sorted(map(_factor, factors)))
    return f"{_factor(x.base)}^{_factor(x.exp)}" if x.is_Pow else str(x)


def _listed(parts: tuple[sp.Expr, ...]) -> str:
    return ", ".join(map(plain, parts))


def _factor(x: sp.Expr) -> str:
    return f"({plain(x)})" if x.is_Add or x.is_Mul else plain(x)


@cache
def _sections() -> dict[str, dict[str, str]]:
    return tomllib.loads((ROOT / DICTIONARY).read_text("utf-8"))


def terms(theorem: Theorem) -> dict[str, str]:
    """Return the Coq term for each plain name. A theorem's own section has the last word."""
    sections = [_sections().get(key, {}) for key in (theorem.name, theorem.statement_file.split("/")[1], "all")]
    return {name: term for name, term in ChainMap(*sections).items() if term}


def meanings(theorem: Theorem) -> dict[str, sp.Expr]:
    """Return the ledger's own definitions of the constants that it prints as one letter."""
    rules = [setting.alpha_is(), setting.alpha_prime_is()]
    found = {"beta": constants.estimate_bound(paper.p, paper.delta, paper.M, paper.D, V)}
    found[plain(anti_windup.room)] = anti_windup.ROOM
    if theorem.statement_file.startswith("Statements/AntiWindup/"):
        rules += [potential.beta_is(), potential.factor_is(), potential.odds_are()]
    return found | {plain(rule.left): rule.right for rule in rules}

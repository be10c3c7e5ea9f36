"""Have Coq check that the formulas which a claim prints, proves and monitors are those of its theorems.

Each side of a conclusion is written as a term of Coq's, in the variables of a theorem's statement. Coq must prove both
equal to the sides of one part of that statement, for all values that sympy's symbols may take.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

import sympy as sp

from verify.checks.statement import Statement
from verify.checks.terms import Named
from verify.checks.vectors import Node
from verify.claim import Claim
from verify.proofs import quantities
from verify.proofs.build import module
from verify.proofs.quantities import plain
from verify.proofs.table import Theorem

# The tactics of Library/SameBound.v that find a part's sides, by the conclusion's relation.
_SIDES = {"<=": "at_most", "<": "below", "=": "equal", "O": "of_order"}
_REFUTING = {"<=": "above", "O": "above_order"}


class NoTermError(ValueError):
    """An expression cannot be written in Coq."""


class Translation:
    """Writes sympy's expressions in Coq, and collects what they take for granted: signs, and divisors that are not 0.

    >>> x = sp.Symbol("x", positive=True)
    >>> translation = Translation({"x": "INR T"}, {})
    >>> translation(1 / sp.sqrt(x)), list(translation.conditions)
    ('(/ (sqrt (INR T)))', ['0 < (INR T)', '(sqrt (INR T)) <> 0'])
    """

    def __init__(self, terms: Mapping[str, str], meanings: Mapping[str, sp.Expr]) -> None:
        self.terms, self.meanings = terms, meanings
        self.conditions: dict[str, None] = {}

    def __call__(self, x: sp.Expr) -> str:
        if isinstance(x, sp.Symbol | Node):
            return self._quantity(x)
        if x.is_Rational:
            return f"({x})"
        if x.is_Add or x.is_Mul:
            return "(" + (" + " if x.is_Add else " * ").join(map(self, x.args)) + ")"
        if isinstance(x, sp.Min) and len(x.args) == 2:
            return f"(Rmin {self(min(x.args, key=sp.count_ops))} {self(max(x.args[::-1], key=sp.count_ops))})"
        if isinstance(x, sp.log):
            return f"(ln {self(x.args[0])})"
        if x.is_Pow and x.exp.is_Rational:
            return self._power(self(x.base), x.exp)
        raise NoTermError(f"Coq has no term for {x}")

    def _quantity(self, x: sp.Expr) -> str:
        name = plain(x)
        # A name that stands for a constant is always opened, whatever else goes by that name.
        if isinstance(x, Named) and (name not in self.terms or name.isidentifier()):
            return self(x.args[1])
        if name in self.terms:
            term = f"({self.terms[name]})"
        elif name in self.meanings:
            term = self(self.meanings[name])
        elif x.is_Symbol and name.isidentifier():
            term = name
        else:
            raise NoTermError(f"{quantities.DICTIONARY} does not say what {name} is in Coq")
        if x.is_Symbol and x.is_nonnegative:
            self.conditions[f"0 {'<' if x.is_positive else '<='} {term}"] = None
        return term

    def _power(self, base: str, exponent: sp.Rational) -> str:
        if exponent < 0:
            divisor = self._power(base, -exponent)
            self.conditions[f"{divisor} <> 0"] = None
            return f"(/ {divisor})"
        if exponent.q not in (1, 2, 4):
            return f"(Rpower {base} ({exponent}))"
        whole, quarters = divmod(int(4 * exponent), 4)
        root = f"(sqrt {base})" if quarters == 2 else f"((sqrt (sqrt {base})) ^ {quarters})"
        factors = [f"({base} ^ {whole})"] * (whole > 0) + [root] * (quarters > 0)
        return factors[0] if len(factors) == 1 else f"({' * '.join(factors)})"


def source(claims: Iterable[tuple[Claim, Sequence[Theorem]]], files: Mapping[str, str]) -> str:
    """Return the Coq file that prints which conclusions of each claim it finds in the claim's theorems.

    `files` holds the text of their statements' files, and of those that these use.
    """
    files = {file: text for file, text in sorted(files.items()) if file.startswith("Statements/")}
    own = [
        f"{module(file)}.{name}"
        for file, text in files.items()
        for name in re.findall(r"^ *Definition (\w+)", text, re.MULTILINE)
    ]
    lines = [f"Require {module(file)}." for file in ("Library/SameBound.v", *files)]
    lines += [f"Ltac unfold_all := cbv beta zeta delta [{' '.join(own)}] in *."]
    for number, (claim, theorem) in enumerate((claim, each) for claim, theorems in claims for each in theorems):
        # Each module sees one statement's names, as two files may use the same name.
        lines += [f"Module Claim_{number}.", f"Import Dpfoa.Library.SameBound {module(theorem.statement_file)}."]
        lines += [f"Goal {theorem.name}_statement.", "red; each_part.", *_searches(claim, theorem)]
        lines += ["Abort.", f"End Claim_{number}."]
    return "\n".join([*lines, ""])


def _searches(claim: Claim, theorem: Theorem) -> Iterator[str]:
    for k, conclusion in enumerate(claim.concludes):
        with suppress(NoTermError):
            yield f'all: try (assert_succeeds ({_test(claim, conclusion, theorem)}); idtac "{claim.id} has {k}").'


def _test(claim: Claim, conclusion: Statement, theorem: Theorem) -> str:
    """Return the tactic that succeeds on a part that states this conclusion or, for a refuted claim, denies it."""
    terms = quantities.terms(theorem)
    if (whole := f"{plain(conclusion.left)} {conclusion.relation} {plain(conclusion.right)}") in terms:
        return f"is_goal constr:({terms[whole]})"
    sides = (_REFUTING if claim.published == "refuted" else _SIDES).get(conclusion.relation)
    if sides is None:
        raise NoTermError(f"Coq is not asked to refute a relation {conclusion.relation}")
    translation = Translation(terms, quantities.meanings(theorem))
    left, right = translation(conclusion.left), translation(conclusion.right)
    if "times" in terms:
        translation.conditions[f"0 < {terms['times']}"] = None
        left = f"({terms['times']}) * {left}"
        right = right if conclusion.relation == "O" else f"({terms['times']}) * {right}"
    goal = " -> ".join([*translation.conditions, f"lesser = {left} /\\ greater = {right}"])
    # abstract has the kernel check the proof, though the goal around it is given up.
    return f"{sides} ltac:(fun lesser greater =>\n  assert ({goal})\n  by abstract (same_sides unfold_all))"


def faults(claim: Claim, theorems: Sequence[Theorem], output: str) -> list[str]:
    """Return the conclusions that Coq found in none of the theorems, given what it printed for `source`."""
    if not claim.concludes:
        return ["It has no conclusion to compare with its theorem."]
    found = []
    for k, conclusion in enumerate(claim.concludes):
        if f"{claim.id} has {k}" in output.splitlines():
            continue
        try:
            _test(claim, conclusion, theorems[0])
            reason = ""
        except NoTermError as error:
            reason = f" ({error})"
        verb = "denies" if claim.published == "refuted" else "states"
        found.append(f"No part of {' or '.join(each.name for each in theorems)} {verb} {conclusion.formula}{reason}.")
    return list(dict.fromkeys(found))

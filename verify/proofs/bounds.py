"""Have Coq check that the bounds which a claim prints, proves and monitors are those of its theorem.

Each conclusion's right side is written as a term of Coq's, in the variables of the theorem's statement. Coq must prove
it equal to the right side of a part of that statement, for all values that sympy's symbols may take.
"""

import re
from collections.abc import Iterable, Mapping

import sympy as sp

from verify.checks.terms import Named
from verify.checks.vectors import Node
from verify.claim import Claim
from verify.proofs import symbols
from verify.proofs.build import module
from verify.proofs.table import Theorem


class Translation:
    """Writes sympy's expressions in Coq, and collects what they take for granted: signs, and divisors that are not 0.

    >>> x = sp.Symbol("x", positive=True)
    >>> translation = Translation({"x": "INR T"})
    >>> translation(1 / sp.sqrt(x)), list(translation.conditions)
    ('(/ (sqrt (INR T)))', ['0 < (INR T)', '(sqrt (INR T)) <> 0'])
    """

    def __init__(self, names: Mapping[str, str]) -> None:
        self.names = names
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
        if x.is_Pow and x.exp.is_Rational:
            return self._power(self(x.base), x.exp)
        raise ValueError(f"Coq has no term for {x}")

    def _quantity(self, x: sp.Expr) -> str:
        name = x.name if x.is_Symbol else sp.latex(x)
        if name not in self.names and isinstance(x, Named):
            return self(x.args[1])
        if name not in self.names and not (x.is_Symbol and name.isidentifier()):
            raise ValueError(f"verify/proofs/symbols.py does not say what {name} is in Coq")
        term = f"({self.names.get(name, name)})"
        if x.is_nonnegative:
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


def bounded(claim: Claim) -> dict[int, sp.Expr]:
    """Return the claim's bounds and orders of growth, by their places among its conclusions."""
    return {k: each.right for k, each in enumerate(claim.concludes) if each.relation != "="}


def source(claims: Iterable[tuple[Claim, Theorem]], statements: Mapping[str, str]) -> str:
    """Return the Coq file that prints which parts of each theorem have the bound of each conclusion of its claim.

    The theorems share a file. `statements` holds the text of that file and of those in ``Statements/`` that it uses.
    """
    own = [
        f"{module(file)}.{name}"
        for file, text in sorted(statements.items())
        for name in re.findall(r"^ *Definition (\w+)", text, re.MULTILINE)
    ]
    lines = [f"Ltac unfold_all := cbv beta zeta delta [{' '.join(own)}] in *."]
    for claim, theorem in claims:
        lines += [f"Goal {theorem.name}_statement.", "red; each_part."]
        lines.append('all: idtac "part of" "' + claim.id + '"' + "".join(_tests(claim)) + ".")
        lines.append("Abort.")
    return "\n".join([f"Require Import Dpfoa.Library.SameBound {module(theorem.statement_file)}.", *lines, ""])


def _tests(claim: Claim) -> Iterable[str]:
    for k, bound in bounded(claim).items():
        translation = Translation(symbols.of(claim.id))
        try:
            term = translation(bound)
        except ValueError:
            continue
        side = "order_of_right_side" if claim.concludes[k].relation == "O" else "right_side"
        goal = " -> ".join([*translation.conditions, f"theirs = {term}"])
        # abstract has the kernel check the proof, though the goal around it is given up.
        yield (
            f";\n  try (let theirs := {side} in assert_succeeds (assert ({goal})\n"
            f'    by abstract (same_bound unfold_all)); idtac "has" {k})'
        )


def faults(claim: Claim, output: str) -> list[str]:
    """Return the conclusions whose bound is that of no part of the theorem. No part may serve two of them."""
    parts = [
        set(map(int, places.split()[1::2]))
        for places in re.findall(rf"^part of {re.escape(claim.id)}$((?:\nhas \d+)*)", output, re.MULTILINE)
    ]
    found = []
    for k, bound in bounded(claim).items():
        if part := next((part for part in parts if k in part), None):
            part.clear()
            continue
        try:
            Translation(symbols.of(claim.id))(bound)
            found.append(f"Its theorem does not state the bound of {claim.concludes[k].formula}.")
        except ValueError as error:
            found.append(f"The bound of {claim.concludes[k].formula} cannot be compared: {error}.")
    return found

"""A statement, and the only ways in which a certificate can take one for granted."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, wraps
from typing import Any, Literal

import sympy as sp
from sympy.core.symbol import Str

from verify.checks.exact import exact, suppose
from verify.checks.terms import Named, Operator, Term, has_trait, parts
from verify.checks.vectors import Length, Node, is_vector

Relation = Literal["<=", "<", "=", "O"]
_TEX = {"<=": r"%s \le %s", "<": "%s < %s", "=": "%s = %s", "O": r"%s = O\left(%s\right)"}

STANDARD: dict[str, Callable[..., "Premise"]] = {}
"""Every standard fact, by name."""


@dataclass(frozen=True)
class Statement:
    """One formula with its hypotheses. It is printed, proved, monitored and cited as this one object.

    >>> x = sp.Symbol("x")
    >>> print(at_most(x**2, x, given=[at_most(0, x), at_most(x, 1)]))
    $x^{2} \\le x$, if $0 \\le x$ and $x \\le 1$
    """

    left: sp.Expr
    right: sp.Expr
    relation: Relation = "<="
    given: tuple["Statement", ...] = ()

    @cached_property
    def formula(self) -> str:
        """The TeX of the two sides, between dollar signs."""
        return "$" + _TEX[self.relation] % (sp.latex(self.left), sp.latex(self.right)) + "$"

    def __str__(self) -> str:
        if not self.given:
            return self.formula
        *others, final = (hypothesis.formula for hypothesis in self.given)
        return f"{self.formula}, if {', '.join(others)} and {final}" if others else f"{self.formula}, if {final}"

    def map(self, change: Callable[[sp.Expr], sp.Expr]) -> "Statement":
        """Return the statement with both sides changed, as by `later`."""
        return replace(self, left=change(self.left), right=change(self.right))

    def plain(self) -> sp.Expr:
        """Return the right side in plain symbols: each quantity of a run becomes one, named by its TeX."""
        return self.right.xreplace({node: sp.Symbol(sp.latex(node)) for node in self.right.atoms(Node)})


def at_most(left: Any, right: Any, given: Sequence[Statement] = ()) -> Statement:
    """Return ``left <= right``."""
    return Statement(_side(left), _side(right), "<=", tuple(given))


def below(left: Any, right: Any) -> Statement:
    """Return ``left < right``, a hypothesis by whose slack a certificate may divide."""
    return Statement(_side(left), _side(right), "<")


def equal(left: Any, right: Any, given: Sequence[Statement] = ()) -> Statement:
    """Return ``left = right``, of numbers or of vectors."""
    return Statement(_side(left), _side(right), "=", tuple(given))


def of_order(left: Any, right: Any, given: Sequence[Statement] = ()) -> Statement:
    """Return ``left = O(right)`` as the horizon grows."""
    return Statement(_side(left), _side(right), "O", tuple(given))


def _side(value: Any) -> sp.Expr:
    """Read each decimal as the fraction that it stands for, so that a statement is exact."""
    side = sp.sympify(value, strict=True)
    return side.xreplace({number: sp.nsimplify(number, rational=True) for number in side.atoms(sp.Float)})


def defined(*names: Named) -> str:
    """Return the definitions of some names, to print beside a statement."""
    return ", ".join(equal(*name.args).formula for name in names)


class Premise(Node):
    """The slack ``right - left`` of something known, kept whole so that its sign and its source stay in sight.

    `source` is "standard", "setting", "cited", "hypothesis", "induction" or "step". `name` is a fact's words, or the
    printed form of the statement. The last argument holds the premises that this one needs in turn.
    """

    is_premise = True

    @classmethod
    def of(cls, source: str, name: str, statement: Statement, needs: Sequence["Premise"] = ()) -> "Premise":
        """Return the slack of a statement."""
        if statement.relation == "O":
            raise ValueError(f"an order of growth has no slack: {statement}")
        ordered = sorted(set(needs), key=lambda need: (need.name, hash(need)))
        return cls(Str(source), Str(name), Str(statement.relation), statement.left, statement.right, sp.Tuple(*ordered))

    source = property(lambda self: self.args[0].name)
    name = property(lambda self: self.args[1].name)
    relation = property(lambda self: self.args[2].name)
    left = property(lambda self: self.args[3])
    right = property(lambda self: self.args[4])
    needs = property(lambda self: self.args[5].args)

    @property
    def is_a_vector(self) -> bool:  # type: ignore[override]
        return is_vector(self.left) or is_vector(self.right)

    @property
    def statement(self) -> Statement:
        """What it says, with the hypotheses that it needs."""
        given = tuple(need.statement for need in self.needs if need.source == "hypothesis")
        return Statement(self.left, self.right, self.relation, given)

    @property
    def squared(self) -> sp.Expr:
        """A certificate of ``left^2 <= right^2``, if neither side is negative."""
        return self * (self.left + self.right)

    def at(self, values: Mapping[sp.Symbol, Any]) -> "Premise":
        """Return the case in which free variables take these values. A point's value must be a point."""
        for variable, value in values.items():
            holders = [part for part in parts(self) if part.has(variable)]
            if not has_trait(variable, "free") or not holders:
                raise ValueError(f"{variable} is not a free variable of {self.name}")
            if has_trait(variable, "point") and not has_trait(sp.S(value), "point"):
                raise ValueError(f"{value} is not known to be in the set")
            if any(isinstance(part, Operator) for part in holders):
                raise ValueError(f"{variable} occurs within a sum or a mean in {self.name}")
            sources = {part.source for part in holders if isinstance(part, Premise)}
            if "induction" in sources or ("hypothesis" in sources and not has_trait(variable, "every")):
                raise ValueError(f"{self.name} is not known for every {variable}")
        return self.xreplace({variable: sp.S(value) for variable, value in values.items()})

    def _eval_subs(self, old: sp.Expr, new: sp.Expr) -> None:
        raise TypeError("a premise cannot be rewritten: use at() for its free variables")

    def _latex(self, printer: Any) -> str:
        return rf"\left({printer._print(self.right - self.left)}\right)"


def premises(expression: sp.Expr) -> set[Premise]:
    """Return every premise within an expression, with all that those need."""
    return {part for part in parts(expression) if isinstance(part, Premise)}


def assume(hypothesis: Statement | str, *sides: Any, strict: bool = False) -> sp.Expr:
    """Return the slack of a hypothesis. A conclusion that uses it must list it in ``given``.

    With a reason and two sides in place of a statement, this is `verify.checks.suppose`.
    """
    if isinstance(hypothesis, str):
        return suppose(hypothesis, *sides, strict=strict)
    return Premise.of("hypothesis", str(hypothesis), hypothesis)


def cite(conclusion: Statement, *met_by: Premise) -> Premise:
    """Return the slack of another claim's conclusion. That claim must be proved, and listed in ``rests_on``.

    Its hypotheses pass to the claim that cites it, but for those that the steps `met_by` establish.
    """
    met = {replace(step.statement, given=()): step for step in met_by}
    needs = [met[hypothesis] if hypothesis in met else assume(hypothesis) for hypothesis in conclusion.given]
    return Premise.of("cited", str(conclusion), conclusion, [each for need in needs for each in premises(need)])


def setting(rule: Callable[..., Statement]) -> Callable[..., Premise]:
    """Declare a standing assumption or a line of an algorithm, which its docstring names."""
    return _central("setting", rule)


def standard(rule: Callable[..., Statement]) -> Callable[..., Premise]:
    """Declare a standard fact, which its docstring names. The claim ``standard-facts`` must test it."""
    STANDARD[rule.__name__] = _central("standard", rule)
    return STANDARD[rule.__name__]


def point(x: sp.Expr) -> sp.Expr:
    """Return x, which a fact needs to be in the set where w moves."""
    if not has_trait(x, "point"):
        raise ValueError(f"{x} is not known to be in the set")
    return x


def _central(source: str, rule: Callable[..., Statement]) -> Callable[..., Premise]:
    if not rule.__module__.startswith("verify.bounds."):
        raise ValueError(f"{rule.__name__}: what is taken without proof is listed in verify.bounds, and nowhere else")

    @wraps(rule)
    def premise(*arguments: Any, **options: Any) -> Premise:
        return Premise.of(source, (rule.__doc__ or rule.__name__).splitlines()[0], rule(*arguments, **options))

    return premise


def in_one_dimension(expression: sp.Expr, values: Mapping[sp.Expr, Any]) -> sp.Expr:
    """Return an expression's exact value, given a number for each of its quantities and vectors."""
    if expression in values:
        return exact(values[expression])
    if isinstance(expression, Named):
        return in_one_dimension(expression.args[1], values)
    if isinstance(expression, Term | Operator):
        raise ValueError(f"no value was given for {sp.latex(expression)}")
    arguments = [in_one_dimension(part, values) for part in expression.args]
    if isinstance(expression, Node):
        return abs(arguments[0]) if isinstance(expression, Length) else sp.Mul(*arguments)
    return expression.func(*arguments) if arguments else expression

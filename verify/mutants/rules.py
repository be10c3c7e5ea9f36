"""Where errors are planted, by which rules, and how some are drawn without a look at whether they are caught."""

import ast
import hashlib
import tomllib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, groupby, zip_longest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[2]
AREAS: dict[str, dict[str, tuple[str, ...]]] = {
    "statements": {"verify/claims/**/*.py": ()},
    "bounds": {"verify/bounds/[!w]*.py": ()},  # the files named worst_ hold searches, not bounds
    "algorithm": {
        "dpfoa/algorithm.py": (),
        "dpfoa/step_sizes.py": (),
        "dpfoa/methods/anti_windup/fixed_steps.py": (),
    },
    "regret": {
        "dpfoa/regret/builtin.py": (
            "finish",
            "network_problems",
            "_add_tracking",
            "_charge_regret",
            "charge_variation",
        ),
        "dpfoa/regret/causal_floor.py": (),
        "dpfoa/problem/costs/terms.py": ("_evaluate", "_gradient"),
    },
}
"""For each area its files, and the functions within them if not all."""
_RELATIONS = ("at_most", "below", "equal", "of_order")
_NOT_FORMULAS = ("range", "zeros", "empty", "full", "stack")


@dataclass(frozen=True)
class Mutant:
    """One error: in the definition `owner` of `file`, the expression `old` becomes `new`.

    `place` is its first byte, and `repeat` counts the same changes before it in that definition.
    """

    area: str
    rule: str
    file: str
    owner: str
    old: str
    new: str
    repeat: int
    place: int

    def __str__(self) -> str:
        old, new = (" ".join(text.split()) for text in (self.old, self.new))
        return f"{self.file}, {self.owner}: {old} -> {new}" + (f" (#{self.repeat + 1})" if self.repeat else "")

    def planted(self, source: bytes) -> bytes:
        """Return the file's source with the error in it."""
        return source[: self.place] + self.new.encode() + source[self.place + len(self.old.encode()) :]


@dataclass(frozen=True)
class Kind:
    """An error that no rule makes: `edits` of a file, an old text and a new; and the check of `claim` that `fails`."""

    name: str
    edits: list[list[str]]
    claim: str
    fails: str

    def planted(self, root: Path) -> dict[str, bytes]:
        """Return the source of each file with the error in it."""
        sources = {file: (root / file).read_bytes() for file, _, _ in self.edits}
        for file, old, new in self.edits:
            if old.encode() not in sources[file]:
                raise ValueError(f"{self.name}: {file} no longer has {old!r}")
            sources[file] = sources[file].replace(old.encode(), new.encode())
        return sources


def kinds() -> list[Kind]:
    """Return the errors in ``kinds.toml``."""
    listed = tomllib.loads(Path(__file__).with_name("kinds.toml").read_text(encoding="utf-8"))
    return [Kind(name, **fields) for name, fields in listed.items()]


def every_mutant(root: Path = ROOT) -> list[Mutant]:
    """Return each error that the rules allow."""
    return [
        mutant
        for area, patterns in AREAS.items()
        for pattern, functions in patterns.items()
        for path in sorted(root.glob(pattern))
        for mutant in in_source(area, path.relative_to(root).as_posix(), path.read_bytes(), functions)
    ]


def drawn(mutants: list[Mutant], count: int, seed: int = 0) -> list[Mutant]:
    """Take the areas and the rules in turn, and within each pair go by a hash of the seed and the change.

    So a smaller draw is the start of a larger one, and an edit elsewhere in a file changes no draw.
    """

    def kind(mutant: Mutant) -> tuple[str, str]:
        return mutant.rule, mutant.area

    shuffled = sorted(mutants, key=lambda mutant: (kind(mutant), hashlib.sha256(f"{seed} {mutant}".encode()).digest()))
    turns = zip_longest(*(list(group) for _, group in groupby(shuffled, kind)))
    return [mutant for mutant in chain.from_iterable(turns) if mutant][:count]


def in_source(area: str, file: str, source: bytes, functions: tuple[str, ...] = ()) -> Iterator[Mutant]:
    """Yield the errors that the rules allow in one file.

    >>> [mutant.new for mutant in in_source("bounds", "", b"B = x - 3 * y**2")]
    ['(x + 3 * y ** 2)', '(x)', '(-(3 * y ** 2))', '(2)', '(y ** 3)']
    """
    starts, seen = [0], Counter[tuple[str, str, str]]()
    for line in source.splitlines(keepends=True):
        starts.append(starts[-1] + len(line))
    for owner, definition in _definitions(ast.parse(source).body):
        if functions and owner not in functions:
            continue
        for node in _formulas(definition, area != "statements"):
            for rule, part, changed in _changes(node):
                first, last = (
                    starts[part.lineno - 1] + part.col_offset,
                    starts[part.end_lineno - 1] + part.end_col_offset,
                )
                old, new = source[first:last].decode(), ast.unparse(changed)
                new = f"({new})" if isinstance(changed, ast.expr) else new
                yield Mutant(area, rule, file, owner, old, new, seen[owner, old, new], first)
                seen[owner, old, new] += 1


def _definitions(body: list[ast.stmt]) -> Iterator[tuple[str, ast.AST]]:
    for node in body:
        if isinstance(node, ast.ClassDef):
            yield from _definitions(node.body)
        elif isinstance(node, ast.FunctionDef):
            yield from ((node.name, line) for line in node.body)
        elif isinstance(node, ast.Assign):
            yield ast.unparse(node.targets[0]).strip("()"), node.value


def _formulas(node: ast.AST, inside: bool) -> Iterator[ast.AST]:
    """Yield the nodes of formulas, and none of indices, sizes, words or choices between branches."""
    inside = inside or _called(node) in _RELATIONS
    if isinstance(node, ast.JoinedStr | ast.Subscript | ast.Raise | ast.Assert | ast.Compare | ast.keyword):
        return
    if _called(node) in _NOT_FORMULAS:
        return
    if inside:
        yield node
    for child in ast.iter_child_nodes(node):
        if not (isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow) and child is node.right):
            yield from _formulas(child, inside)


def _changes(node: ast.AST) -> Iterator[tuple[str, Any, ast.AST]]:
    """Yield each rule that applies, with the part that it replaces and what it puts there."""
    match node:
        case ast.Constant(value=int(value) | float(value)) if not isinstance(value, bool):
            yield "constant", node, ast.Constant(value - 1 if value >= 2 else value / 2 if value % 1 else value + 1)
        case ast.Call(args=[_, right, *_]) if _called(node) in _RELATIONS[:3] and not isinstance(right, ast.Constant):
            yield "constant", right, ast.BinOp(right, ast.Div(), ast.Constant(2))
        case ast.Call(args=[argument]) if _called(node) == "sqrt":
            yield "exponent", node, argument
        case ast.BinOp(left, ast.Pow(), ast.Constant(value=int(power))):
            yield "exponent", node, ast.BinOp(left, ast.Pow(), ast.Constant(power + 1))
        case ast.BinOp(left, ast.Pow(), other):
            yield "exponent", node, ast.BinOp(left, ast.Pow(), ast.BinOp(other, ast.Div(), ast.Constant(2)))
        case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
            yield "sign", node, ast.BinOp(left, _turned(sign), right)
            yield "dropped term", node, left
            yield "dropped term", node, right if isinstance(sign, ast.Add) else ast.UnaryOp(ast.USub(), right)
        case ast.UnaryOp(ast.USub(), operand):
            yield "sign", node, operand
        case ast.AugAssign(target, ast.Add() | ast.Sub() as sign, term):
            yield "sign", node, ast.AugAssign(target, _turned(sign), term)
            yield "dropped term", node, ast.Pass()


def _turned(sign: ast.operator) -> ast.operator:
    return ast.Sub() if isinstance(sign, ast.Add) else ast.Add()


def _called(node: ast.AST) -> str:
    return ast.unparse(node.func).rpartition(".")[2] if isinstance(node, ast.Call) else ""

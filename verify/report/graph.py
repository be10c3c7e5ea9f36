"""Lay out which claim rests on which, with premises above what they support."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

import networkx as nx

from verify.claim import Outcome
from verify.report.findings import as_printed

_WIDTH, _ROW, _WIDEST_ROW, _SWEEPS = 1060, 74, 7, 8


class Node(NamedTuple):
    """A claim's box, by its centre."""

    outcome: Outcome
    x: float
    y: float
    lines: list[str]


class Layout(NamedTuple):
    """One drawing."""

    title: str
    width: float
    height: float
    nodes: list[Node]
    edges: list[tuple[Node, Node]]


def layouts(outcomes: Sequence[Outcome]) -> list[Layout]:
    """The proof as printed, the proof of what survives, and the proof of the repair."""
    graph = nx.DiGraph()
    graph.add_nodes_from((outcome.claim.id, {"outcome": outcome}) for outcome in outcomes)
    graph.add_edges_from(
        (premise, outcome.claim.id) for outcome in outcomes for premise in outcome.claim.rests_on if premise in graph
    )
    goals = {
        "The proof as printed": [name for name in graph if as_printed(graph.nodes[name]["outcome"].claim)],
        "The proof of the static bound that survives": ["theorem-III.1/repaired"],
        "The proofs for the anti-windup variant": [each.claim.id for each in outcomes if each.claim.group != "paper"],
    }
    drawn = []
    for title, names in goals.items():
        needed = {part for name in names if name in graph for part in (name, *nx.ancestors(graph, name))}
        part = graph.copy()  # a subgraph view would take its order from the set, which differs between runs
        part.remove_nodes_from(set(graph) - needed)
        part.remove_nodes_from(list(nx.isolates(part)))
        if part.number_of_edges():
            drawn.append(_lay_out(title, part))
    return drawn


def _rows(graph: nx.DiGraph) -> list[list[str]]:
    """From the bottom up: each claim as low as its dependants and the page's width allow."""
    row_of: dict[str, int] = {}
    rows: dict[int, list[str]] = {}
    for generation in nx.topological_generations(graph.reverse()):
        for name in sorted(generation, key=lambda name: -len(nx.ancestors(graph, name))):
            row = 1 + max((row_of[later] for later in graph.successors(name)), default=-1)
            while len(rows.setdefault(row, [])) == _WIDEST_ROW:
                row += 1
            rows[row].append(name)
            row_of[name] = row
    return [rows[row] for row in sorted(rows, reverse=True)]


def _lay_out(title: str, graph: nx.DiGraph) -> Layout:
    rows, x = _rows(graph), dict.fromkeys(graph, _WIDTH / 2)
    for row in rows * _SWEEPS:  # sorting each row by where its neighbours are removes most crossings
        row.sort(key=lambda name: fmean([x[other] for other in nx.all_neighbors(graph, name)] or [x[name]]))
        x |= {name: _WIDTH * (k + 0.5) / len(row) for k, name in enumerate(row)}
    outcome = nx.get_node_attributes(graph, "outcome")
    nodes = {
        name: Node(outcome[name], round(x[name]), _ROW * (k + 0.5), _label(outcome[name]))
        for k, row in enumerate(rows)
        for name in row
    }
    edges = [(nodes[premise], nodes[claim]) for premise, claim in graph.edges]
    return Layout(title, _WIDTH, _ROW * len(rows), list(nodes.values()), edges)


def _label(outcome: Outcome) -> list[str]:
    name = outcome.claim.id.removeprefix("anti-windup/").replace("proposition", "prop")
    base = name.removesuffix("/repaired")
    return [base, f"{'repaired: ' * (base != name)}{outcome.verdict}"]

"""The paper's assumptions, decided in exact arithmetic for the small instances that serve as witnesses."""

from typing import Any

import networkx as nx
import sympy as sp


def network_hypotheses(weights: sp.Matrix) -> dict[str, bool]:
    """Decide each part of Assumption II.4 for a rational matrix."""
    ones = sp.ones(weights.rows, 1)
    graph = nx.empty_graph(weights.rows)
    graph.add_edges_from(weights.todok())
    return {
        "the network is connected (II.4)": nx.is_connected(graph),
        "$A$ is symmetric (II.4)": weights == weights.T,
        "$A$ is doubly stochastic (II.4)": weights * ones == ones == weights.T * ones,
        "$A$ has no negative entry (II.4)": bool(min(weights) >= 0),
    }


def interval_hypotheses(interval: tuple[Any, Any], *points: Any) -> dict[str, bool]:
    """Decide Assumption II.3 for an interval, and whether it holds the starting points."""
    omega = sp.Interval(*interval)
    hypotheses = {rf"$\Omega = {sp.latex(omega)}$ is convex and compact (II.3)": bool(0 < omega.measure < sp.oo)}
    return hypotheses | {rf"the start ${point}$ is in $\Omega$": bool(omega.contains(point)) for point in points}


def cost_hypotheses(cost: Any, u: sp.Symbol, lipschitz: Any) -> dict[str, bool]:
    """Decide Assumptions II.1 and II.2 for a differentiable cost of a real input `u` that ignores the output."""
    slope = sp.diff(cost, u)
    return {
        f"the cost ${sp.latex(cost)}$ is ${lipschitz}$-Lipschitz (II.1, II.2)": bool(
            sp.factor(lipschitz**2 - slope**2).is_nonnegative
        ),
        f"the cost ${sp.latex(cost)}$ is convex (II.2)": bool(sp.factor(sp.diff(slope, u)).is_nonnegative),
    }

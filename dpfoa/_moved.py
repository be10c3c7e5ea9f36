"""The module paths of release 1.0.0. Each still gives its module, with a ``DeprecationWarning``."""

import sys
import warnings
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

MOVED = {
    "accounts": "simulation.recorder",
    "archives": "storage.archives",
    "arguments": "validation.arguments",
    "callables": "validation.callables",
    "catalogue": "problem.catalogue",
    "controller": "methods.controller",
    "costs": "problem.costs",
    "costs.convex_regret": "regret.convex",
    "costs.reduced": "regret.steady_cost",
    "descriptions": "storage.descriptions",
    "domains": "problem.domains",
    "extras": "validation.extras",
    "files.cells": "files.text.cells",
    "files.numerals": "files.text.numerals",
    "files.scenario_costs": "files.scenario.costs",
    "files.scenario_file": "files.scenario.load",
    "files.scenario_system": "files.scenario.system",
    "files.scenario_values": "files.scenario.values",
    "files.tables": "files.text.tables",
    "floor": "regret.causal_floor",
    "graphs": "problem.network.graphs",
    "limits": "validation.limits",
    "links": "problem.network.links",
    "loop": "simulation.loop",
    "methods.back_calculation": "methods.anti_windup.fixed_steps",
    "methods.block_bandit": "methods.rivals.dbbcg",
    "methods.desa": "methods.rivals.desa",
    "methods.full_information": "methods.rivals.docg",
    "methods.residual": "methods.rivals.residual",
    "methods.restarts": "methods.rivals.restarts",
    "methods.rival": "methods.rivals.base",
    "methods.self_scaling": "methods.anti_windup.self_scaling",
    "network": "problem.network.weights",
    "optimum": "regret.optimum",
    "optimum.comparator": "regret.builtin",
    "parts": "protocols",
    "plants": "problem.plants",
    "plants.hold": "problem.settling",
    "probes": "problem.domains.sample_points",
    "rates": "sweeps.rates",
    "result": "simulation.result",
    "result_plot": "simulation.plot",
    "running": "simulation.run",
    "scenario": "problem.scenario",
    "settling": "problem.settling",
    "signals": "problem.signals",
    "snapshots": "methods.snapshots",
    "sweeps.cells": "sweeps.store",
    "tuning": "sweeps.tuning",
    "world": "simulation.simulator",
}
"""Old path to new, below ``dpfoa``. The modules of a package move with it, unless they have a row."""

RENAMED = {
    "accounts": {"Account": "simulation.recorder.Recorder"},
    "costs.reduced": {"require_expression": "problem.costs.convex.require_expression"},
    "parts": {"Stretch": "protocols.Chunk"},
    "probes": {"probe_points": "problem.domains.sample_points.sample_points"},
    "running": {"SOLVERS": "regret.selection.SOLVERS"},
    "world": {"start_world": "simulation.simulator.start_sensors"},
}
"""The names that an old path offered, and that its new module does not: where each is now."""


def new_path(old: str) -> str | None:
    """Where a module went, or None if no module left this path."""
    top, _, path = old.partition(".")
    package, _, module = path.partition(".")
    if top != "dpfoa" or not (path in MOVED or package in MOVED):
        return None
    new = f"dpfoa.{MOVED[path]}" if path in MOVED else f"dpfoa.{MOVED[package]}.{module}"
    return new if find_spec(new) else None


def with_old_names(lookup: Callable[[str], object]) -> Callable[[str], object]:
    """Extend the package's ``__getattr__``: a module that had been loaded was an attribute, with no import."""

    def attribute(name: str) -> object:
        try:
            return lookup(name)
        except AttributeError:
            if name not in MOVED:
                raise
            return import_module(f"dpfoa.{name}")

    return attribute


class OldPaths(MetaPathFinder, Loader):
    """Imports an old path as the very module that took its place."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if new_path(name) else None

    def exec_module(self, placeholder: ModuleType) -> None:
        old = placeholder.__name__
        module = sys.modules[old] = import_module(new_path(old) or old)
        warnings.warn(f"{old} has moved to {module.__name__}", DeprecationWarning, stacklevel=2)
        for name, home in RENAMED.get(old.removeprefix("dpfoa."), {}).items():
            path, _, attribute = home.rpartition(".")
            setattr(module, name, getattr(import_module(f"dpfoa.{path}"), attribute))

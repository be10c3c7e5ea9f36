"""The algorithms, by name."""

import copy
import inspect
from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any

from dpfoa.errors import InputError
from dpfoa.methods.options import at_horizon, formula_in
from dpfoa.validation.arguments import choice

if TYPE_CHECKING:
    from dpfoa.methods.controller import Controller
    from dpfoa.problem.scenario import Scenario

ALGORITHMS = {
    "dpfoa": ("paper", "DPFOA"),
    "anti-windup": ("anti_windup.controller", "AntiWindupDPFOA"),
    "model-descent": ("model_descent.controller", "ModelDescent"),
    "desa": ("rivals.desa", "DESA"),
    "residual": ("rivals.residual", "ResidualDescent"),
    "d-bbcg": ("rivals.dbbcg", "DBBCG"),
    "dpfoa-restarts": ("rivals.restarts", "RestartedDPFOA"),
    "d-ocg": ("rivals.docg", "DOCG"),
}
"""Each name's module in this package, and its class."""


class Method:
    """An algorithm with its options.

    Args:
        algorithm: a built-in algorithm's name, or a ``Controller`` class.
        **options: keyword arguments of its constructor. A number may be a formula in the horizon, as ``"T**-0.2"``.

    >>> Method("dpfoa", delta=0.1)
    Method('dpfoa', delta=0.1)
    """

    def __init__(self, algorithm: "str | type[Controller]", /, **options: Any) -> None:
        from dpfoa.methods.controller import Controller

        if isinstance(algorithm, type):
            if not issubclass(algorithm, Controller):
                raise InputError(f"{algorithm.__name__} is not a subclass of dpfoa.Controller")
            if missing := sorted(algorithm.__abstractmethods__):
                raise InputError(f"{algorithm.__name__} must implement {' and '.join(missing)}")
            self.controller, self.name = algorithm, algorithm.__name__
        else:
            self.name = choice("algorithm", algorithm, ALGORITHMS)
            module, attribute = ALGORITHMS[self.name]
            self.controller = getattr(import_module(f"{__name__}.{module}"), attribute)
        self.options = self._known(options)

    def __repr__(self) -> str:
        return f"Method({', '.join([repr(self.name), *(f'{key}={value!r}' for key, value in self.options.items())])})"

    def with_options(self, **options: Any) -> "Method":
        """The same algorithm with further options.

        Args:
            **options: these replace any of the same name.
        """
        changed = copy.copy(self)
        changed.options = self.options | self._known(options)
        return changed

    def build(self, scenario: "Scenario", seeds: Sequence[int]) -> "Controller":
        """A controller for a scenario.

        Args:
            scenario: gives the domain, the network and the horizon.
            seeds: of the exploration; they run side by side.
        """
        return self.controller.for_scenario(
            scenario, seeds, **at_horizon(self.controller, self.options, scenario.horizon)
        )

    def _known(self, options: dict[str, Any]) -> dict[str, Any]:
        parameters = list(inspect.signature(self.controller).parameters.values())[4:]
        if all(parameter.kind is not parameter.VAR_KEYWORD for parameter in parameters):
            for option in options:
                choice(f"option of {self.name}", option, (parameter.name for parameter in parameters))
        for option, value in options.items():
            formula_in(option, value)  # so that a malformed one is refused at once
        return options


def as_method(algorithm: "str | type[Controller] | Method") -> Method:
    """A method from any of the ways to name one."""
    if not isinstance(algorithm, str | type | Method):
        raise InputError(f"algorithm must be a name, a Controller class or a Method, not {type(algorithm).__name__}")
    return algorithm if isinstance(algorithm, Method) else Method(algorithm)

"""The contract that every cost meets."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from dpfoa.protocols import Terms

if TYPE_CHECKING:
    from dpfoa.problem.scenario import Scenario
    from dpfoa.regret.comparator import Comparator


class Cost(ABC):
    """Psi_(i,t)(u, y) for every agent i and round t."""

    offers_gradients = False
    """Whether its ``Terms`` have ``gradient``, which a full-information algorithm needs."""

    def check(self, scenario: "Scenario") -> None:  # noqa: B027
        """Raise ``InputError`` if the cost does not fit the scenario's inputs, outputs or agents.

        Args:
            scenario: the problem that it is part of.
        """

    @abstractmethod
    def blocks(self, scenario: "Scenario", agents: Sequence[int]) -> Iterator[Terms]:
        """The costs of these agents, for each block of ``scenario.spans()`` in turn.

        Args:
            scenario: the problem that it is part of.
            agents: those that this process runs, counted from 0.
        """

    def comparator(self, scenario: "Scenario", solver: str) -> "Comparator | None":
        """What finds u_t* and charges regret; None where the truth cannot be known. Override it to bring your own.

        Args:
            scenario: the problem that it is part of.
            solver: ``auto``, ``cvxpy`` or ``certified``.
        """
        # Looked up when called: a problem can be described without loading what scores it.
        return resolve_name("dpfoa.regret.selection:standard_comparator")(self, scenario, solver)

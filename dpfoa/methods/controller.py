"""The ``ask`` and ``tell`` interface that every algorithm shares."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import CostError, InputError
from dpfoa.methods.snapshots import restore_controller, save_controller
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.network.weights import Network
from dpfoa.streams import Purpose, Streams, normalise
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, array, real_array, whole

if TYPE_CHECKING:
    from dpfoa.problem.scenario import Scenario

LARGEST_COST = 1e140
"""Beyond this the square of a gradient estimate could overflow."""


class Work(NamedTuple):
    """What one agent spends over a run."""

    oracle_calls: int  # of the linear oracle
    projections: int
    numbers_sent: int  # to each neighbour


class Controller(ABC):
    """Agents that choose inputs and learn from the costs that they measure.

    A subclass checks its options, calls this constructor, and implements ``begin``. With several seeds the rows of
    every array are the agents of the first seed, then those of the second, and so on.

    Args:
        domain: the set that inputs must stay in.
        network: who talks to whom.
        horizon: the number of rounds that the steps are set for, or None if that is not known.
        seed: of the exploration; or several seeds, to run side by side.
        start: the first w, one point or one for each agent; by default the domain's centre.
    """

    needs_gradients = False
    """Whether it is told true gradients, in ``self.gradients``, as well as costs."""

    takes_constraints = False
    """Whether it can keep limits. Its state then has ``observe``, which gets a round's values before ``update``."""

    needs_constraints = False
    """Whether it refuses to run without any."""

    rounds_held = 1
    """For how many rounds it keeps each input, so that a plant can settle."""

    constraint_count = 0
    """How many constraints each agent measures. When that becomes known, in round 1, ``begin`` is called again."""

    def __init__(
        self,
        domain: Domain,
        network: Network,
        horizon: int | None = None,
        seed: int | Sequence[int] = 0,
        *,
        start: ArrayLike | None = None,
    ) -> None:
        if not isinstance(domain, Domain):
            raise InputError(f"domain must be a set such as dpfoa.Box, not {type(domain).__name__}")
        if not isinstance(network, Network):
            raise InputError(f"network must be a dpfoa.Network (see Network.from_graph), not {type(network).__name__}")
        self.domain, self.network = domain, network
        self.horizon = None if horizon is None else whole("horizon", horizon, most=limits.HORIZON)
        self.seeds = [whole("seed", each, least=0) for each in (seed if np.ndim(seed) else [seed])]  # type: ignore[union-attr]
        self.lanes = whole("the number of seeds", len(self.seeds)) * len(network.local_agents)
        limits.require_at_most("agents x inputs x seeds", self.lanes * domain.dim, limits.ARRAY_NUMBERS)
        self.links = network.links(len(self.seeds))
        self.gradients = np.zeros((domain.dim if self.needs_gradients else 0, self.lanes))
        self.streams = Streams(self.seeds, Purpose.EXPLORATION, network.local_agents, domain.dim)
        self.round = 1
        """The round that the next ``ask`` belongs to."""
        self.epoch = 0
        self.epoch_round = 1
        """The same, counted from the last restart."""
        self.epoch_length: int | None = None
        """Set by ``begin`` in an algorithm that restarts."""
        self.pending: Floats | None = None
        """The directions v of a round that was asked and not yet told."""
        self.confine(0.0, False)
        self.state = self.begin(self._starting_points(start))
        if start is not None and "contains" in self.feasible.offers:
            self._require_feasible_start()

    @classmethod
    def for_scenario(cls, scenario: "Scenario", seeds: Sequence[int], /, **options: Any) -> Self:
        """The controller that ``run`` uses. A subclass may look at the scenario here.

        Args:
            scenario: gives the domain, the network and the horizon.
            seeds: to run side by side.
            **options: for the constructor.
        """
        return cls(scenario.domain, scenario.network, scenario.horizon, seeds, **options)

    @abstractmethod
    def begin(self, w: Floats) -> Any:
        """The state that starts an epoch: a ``dpfoa.protocols.Algorithm``. Calls ``confine``.

        Args:
            w: the points to start from, of shape (p, lanes).
        """

    def confine(self, delta: float, shrink: bool) -> None:
        """Declare how far inputs lie from w.

        Args:
            delta: that distance.
            shrink: whether the oracle keeps w that far from the boundary.
        """
        self.delta = delta
        self.feasible = self.domain.shrink(delta) if shrink else self.domain
        self.oracle = self.feasible.oracle(self.lanes)

    def directions(self, rounds: int) -> Floats:
        """The next rounds' v, of shape (rounds, p, lanes): uniform on the unit sphere within the domain's span.

        Args:
            rounds: how many to draw.
        """
        v = self.streams.take(rounds)
        self.domain.keep_tangent(v)
        normalise(v, np.empty(self.lanes))
        return v

    def work(self, rounds: int) -> Work:
        """What an agent spends.

        Args:
            rounds: the length of the run.
        """
        return Work(oracle_calls=rounds, projections=0, numbers_sent=rounds * self.domain.dim)

    def exchanges(self, rounds: int) -> int:
        """The number of rounds in which an agent sends a message, if it has a neighbour to send one to.

        Args:
            rounds: the length of the run.
        """
        return rounds if self.work(rounds).numbers_sent else 0

    def silent_rounds(self, first: int) -> int:
        """How many rounds in a row send no message. An MPI rank runs those compiled.

        Args:
            first: the first of them, counted from the last restart.
        """
        return 0

    @property
    def best(self) -> Floats:
        """(n, p): the inputs to keep if exploring stopped now. A subclass may override it, or assign to it."""
        return vars(self).get("best", self.w)

    @best.setter
    def best(self, inputs: Floats) -> None:
        vars(self)["best"] = inputs

    @property
    def w(self) -> Floats:
        """(n, p): the points w_t that this round's inputs explore around."""
        return self.state.w.T.copy()

    def ask(self) -> Floats:
        """(n, p): the inputs u_t. Until ``tell`` ends the round, asking again gives the same ones."""
        if self.pending is None:
            self.pending = self.directions(1)[0]
        u = np.empty_like(self.pending)
        self.state.explore(self.pending, u)
        return u.T.copy()

    def tell(
        self, costs: ArrayLike, gradients: ArrayLike | None = None, *, constraints: ArrayLike | None = None
    ) -> None:
        """End the round with what each agent measured. If that is refused, the round is still open.

        Args:
            costs: (n,).
            gradients: (n, p), for an algorithm that ``needs_gradients``.
            constraints: (n, m), each wanted at or below 0. Give the same m in every round, from the first.
        """
        if self.pending is None:
            raise InputError(f"tell was called before ask in round {self.round}")
        cost = np.atleast_1d(real_array("costs", costs))
        if cost.shape != (self.lanes,):
            raise InputError(f"costs must have shape ({self.lanes},), one for each agent, not {cost.shape}")
        self.require_usable(cost)
        if self.needs_gradients != (gradients is not None):
            raise InputError(f"{type(self).__name__} {'needs' if self.needs_gradients else 'takes no'} gradients")
        if gradients is not None:
            self.gradients[:] = array("gradients", gradients, self.gradients.T.shape).T
        if constraints is not None or self.constraint_count or self.needs_constraints:
            self._observe(constraints)
        self.state.update(self.epoch_round, self.pending, cost, self.links, self.oracle)
        self.pending = None
        self.advance(1)

    def expect_constraints(self, count: int) -> None:
        """Make room for the constraints. ``tell`` and ``run`` call this.

        Args:
            count: how many each agent measures.
        """
        if self.needs_constraints and not count:
            raise InputError(f"{type(self).__name__} is set up to keep limits, but is given no constraints or [limits]")
        if count == self.constraint_count:
            return
        if not self.takes_constraints:
            raise InputError(
                f"{type(self).__name__} cannot keep output limits or other constraints, as it is set up: "
                "use the algorithm 'anti-windup' with preset='guaranteed'"
            )
        if self.round > 1:
            raise InputError(
                f"round {self.round} has {count} constraints an agent, but earlier rounds had {self.constraint_count}"
            )
        trial = copy.copy(self)  # so that a refusal by begin leaves the controller as it was
        trial.constraint_count = count
        trial.state = trial.begin(self.state.w.copy())
        vars(self).update(vars(trial))

    def require_usable(self, cost: Floats, what: str = "the cost") -> None:
        """Raise ``CostError``, naming the agent and the round, unless every measurement is a usable number.

        Args:
            cost: one measurement a lane.
            what: its name in the message.
        """
        usable = np.abs(cost) <= LARGEST_COST
        if not usable.all():
            lane = int(usable.argmin())
            copy, place = divmod(lane, len(self.network.local_agents))
            seed = f" (seed {self.seeds[copy]})" if len(self.seeds) > 1 else ""
            value = "NaN" if np.isnan(cost[lane]) else f"{cost[lane]:g}"
            raise CostError(
                f"{what} of agent {self.network.local_agents[place]} in round {self.round}{seed} is {value}; "
                f"it must be finite and within {LARGEST_COST:g} of zero"
            )

    def advance(self, rounds: int) -> None:
        """Count finished rounds, and restart if they end the epoch.

        Args:
            rounds: how many have just ended.
        """
        self.round += rounds
        self.epoch_round += rounds
        if self.epoch_length is not None and self.epoch_round > self.epoch_length:
            self.epoch += 1
            self.epoch_round = 1
            self.state = self.begin(self.state.w.copy())

    def save(self, path: str | PathLike[str]) -> None:
        """Write the state to a ``.npz`` file. An earlier state of a controller there is replaced in one step.

        Args:
            path: the file.
        """
        save_controller(self, path)

    def restore(self, path: str | PathLike[str]) -> None:
        """Go on from a state that a controller built with the same arguments saved.

        Args:
            path: the file that ``save`` wrote.
        """
        restore_controller(self, path)

    def _observe(self, constraints: ArrayLike | None) -> None:
        values = np.empty((self.lanes, 0)) if constraints is None else real_array("constraints", constraints)
        if values.ndim != 2 or len(values) != self.lanes:
            raise InputError(f"constraints must have shape ({self.lanes}, m), a row for each agent, not {values.shape}")
        for index, column in enumerate(values.T):
            self.require_usable(column, f"constraint {index}")
        self.expect_constraints(values.shape[1])
        if values.size:
            self.state.observe(values.T.copy())

    def _starting_points(self, start: ArrayLike | None) -> Floats:
        agents, p = self.network.local_agents, self.domain.dim
        points = self.domain.centre if start is None else array("start", start)
        points = (
            array("start", points, (self.network.size, p))[agents] if points.ndim > 1 else array("start", points, (p,))
        )
        return np.tile(np.broadcast_to(points, (len(agents), p)).T, len(self.seeds)).copy()

    def _require_feasible_start(self) -> None:
        for point in np.unique(self.w, axis=0):
            if not self.domain.contains(point):
                raise InputError(f"start {point} is outside the domain")
            if not self.feasible.contains(point, self.domain.tolerance):
                raise InputError(
                    f"start {point} is nearer than delta = {self.delta:.6g} to the domain's boundary, so exploring "
                    "around it could leave the domain: move it inward or lower delta"
                )

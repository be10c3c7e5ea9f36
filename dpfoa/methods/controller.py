"""The ``ask`` and ``tell`` interface that every algorithm shares."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.methods import intake
from dpfoa.methods.history import Belief, History, Told
from dpfoa.methods.intake import LARGEST_COST as LARGEST_COST
from dpfoa.methods.intake import Mask
from dpfoa.methods.snapshots import restore_controller, save_controller, usual_settings
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.network.weights import Network
from dpfoa.streams import Purpose, Streams, normalise
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, array, whole

if TYPE_CHECKING:
    from dpfoa.problem.scenario import Scenario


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

    takes_missing = False
    """Whether ``take_readings`` can go on without some agents' readings."""

    takes_applied = False
    """Whether it can learn from other inputs than it asked for."""

    reading_delay = 0
    """What is told in round t was measured at the inputs of this many rounds before."""

    side_state: Any = None
    """A named tuple of arrays, made by ``begin``, that is saved with the state but that no compiled loop needs."""

    state_version = 0
    """Raise it when the state's arrays change their names or meaning, and implement ``upgrade_saved``."""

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
        self._asked: Floats | None = None
        self._history = History(self.lanes, domain.dim, self.reading_delay)
        self.confine(0.0, False)
        self.state = self.begin(intake.starting_points(start, domain, network, len(self.seeds)))
        if start is not None and "contains" in self.feasible.offers:
            intake.require_feasible_start(self.w, domain, self.feasible, self.delta)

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

    @cached_property
    def history(self) -> History:
        """The last rounds that were told: ``history.plot()`` draws them, and ``history.arrays()`` gives them."""
        return self._history  # unless a subclass has an attribute of its own by this name

    @property
    def best_uncertainty(self) -> Floats | None:
        """(n, p): a standard deviation of ``best``, for a method that has one."""
        return None

    @property
    def readings_set_aside(self) -> Mask:
        """(n,): which of the readings just told were not trusted. The history keeps this array."""
        return np.zeros(self.lanes, bool)

    def ask(self) -> Floats:
        """(n, p): the inputs u_t. Until ``tell`` ends the round, asking again gives the same ones."""
        if self.pending is None:
            self.pending = self.directions(1)[0]
        u = np.empty_like(self.pending)
        self.state.explore(self.pending, u)
        self._asked = u.T
        return u.T.copy()

    def tell(
        self,
        costs: ArrayLike,
        gradients: ArrayLike | None = None,
        *,
        constraints: ArrayLike | None = None,
        missing: ArrayLike | None = None,
        applied: ArrayLike | None = None,
    ) -> None:
        """End the round with what each agent measured. If that is refused, the round is still open.

        Args:
            costs: (n,).
            gradients: (n, p), for an algorithm that ``needs_gradients``.
            constraints: (n, m), each wanted at or below 0. Give the same m in every round, unless you ``adjust`` it.
            missing: (n,), True for an agent that has no reading: its cost and constraints are not read, and may be
                NaN. A masked entry of a masked array means the same.
            applied: (n, p): the inputs that were really applied in this round, if not those asked for.
        """
        if self.pending is None:
            raise InputError(f"tell was called before ask in round {self.round}")
        cost, values, absent = intake.read_measurements(self.lanes, costs, constraints, missing)
        if self.round <= self.reading_delay:  # no input of this controller has been measured yet
            absent[:] = True
        if gaps := np.count_nonzero(absent):
            self._require(self.takes_missing, "go on without a reading")
            cost[absent], values[absent] = 0.0, 0.0
        self.require_usable(cost)
        for index in range(values.shape[1]):
            self.require_usable(values[:, index], f"constraint {index}")
        asked = Controller.ask(self) if self._asked is None else self._asked
        inputs = asked if applied is None else array("applied", applied, asked.shape)
        overridden = applied is not None and not np.array_equal(inputs, asked)
        self._require(self.takes_applied or not overridden, "learn from other inputs than it asked for")
        if self.needs_gradients != (gradients is not None):
            raise InputError(f"{type(self).__name__} {'needs' if self.needs_gradients else 'takes no'} gradients")
        if gradients is not None:
            self.gradients[:] = array("gradients", gradients, self.gradients.T.shape).T
        self.expect_constraints(values.shape[1])

        if values.size:
            self.state.observe(values.T.copy())
        self.take_readings(cost.copy(), absent, inputs.T.copy() if overridden else None)
        if gaps:
            cost[absent], values[absent] = np.nan, np.nan
        self._history.record(Told(self.round, inputs, cost, values, self.readings_set_aside))
        self.pending = self._asked = None
        self.advance(1)

    def take_readings(self, cost: Floats, missing: Mask, applied: Floats | None) -> None:
        """Learn from a round that ``tell`` has checked. Override it to take missing, late or overridden readings.

        Args:
            cost: (lanes,), with 0 where it is missing.
            missing: (lanes,).
            applied: (p, lanes), or None if the inputs were those asked for.
        """
        self.state.update(self.epoch_round, self.pending, cost, self.links, self.oracle)

    def adjust(
        self,
        *,
        domain: Domain | None = None,
        max_move: ArrayLike | None = None,
        constraints: Sequence[int | None] | None = None,
    ) -> None:
        """Change settings between rounds, and keep what was learnt. If that is refused, nothing changes.

        Args:
            domain: the set from now on, such as a narrower one.
            max_move: the most that each input may change in a round from now on.
            constraints: for each column of later tells, the present column that it continues, or None for a limit
                that is new or has moved. So ``[0, None]`` keeps the first limit and adds one.
        """
        if self.pending is not None:
            raise InputError(f"adjust comes between tell and ask, but round {self.round} is open")
        columns = intake.continued_constraints(constraints, self.constraint_count)
        trial = copy.copy(self)
        trial.constraint_count = len(columns)
        if domain is not None:
            if not isinstance(domain, Domain) or domain.dim != self.domain.dim:
                raise InputError(f"domain must be a set with {self.domain.dim} inputs as before, not {domain!r}")
            trial.domain = domain
            trial.confine(0.0, False)
        trial.state = trial.carry_over(self, max_move, columns)
        vars(self).update(vars(trial))

    def carry_over(self, before: Self, max_move: ArrayLike | None, constraints: list[int | None]) -> Any:
        """The state after ``adjust``, which calls this on a copy that has the new domain and ``constraint_count``.

        Args:
            before: the controller as it was, which must not be changed.
            max_move: as given to ``adjust``.
            constraints: likewise, but never None.
        """
        self._require(False, "change its set, its limits or max_move in mid-run")

    def belief(self) -> Belief:
        """``best``, its ``uncertainty``, and the round and row of each recent reading that was ``set_aside``."""
        told = self._history.arrays()
        set_aside = [(int(told.round[k]), int(lane)) for k, lane in np.argwhere(told.set_aside)]
        return Belief(self.best, self.best_uncertainty, set_aside)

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
                f"round {self.round} has {count} constraints an agent, but earlier rounds had {self.constraint_count}; "
                "to add or drop a limit, call adjust(constraints=...) before ask"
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
        intake.require_usable(cost, what, self.network.local_agents, self.seeds, self.round)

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
        """Go on from a saved state. A file saved with other settings is refused, and the error names both values.

        Args:
            path: the file that ``save`` wrote.
        """
        restore_controller(self, path)

    def saved_settings(self) -> dict[str, Any]:
        """What ``restore`` compares: the state's numbers, and numeric arguments that are kept under their own names."""
        return usual_settings(self)

    def upgrade_saved(self, version: int, arrays: dict[str, Any], settings: dict[str, Any]) -> None:  # noqa: B027
        """Bring what a file holds up to ``state_version``, in place. ``self.state`` is fresh from ``begin``.

        Args:
            version: the file's, which is lower.
            arrays: the saved state's, by dotted name.
            settings: its ``saved_settings``.
        """

    def _require(self, able: bool, action: str) -> None:
        if not able:
            raise InputError(f"{type(self).__name__}, as it is set up, cannot {action}; ModelDescent can")

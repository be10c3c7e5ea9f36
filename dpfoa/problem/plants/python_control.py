"""Systems of python-control as plants."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import LSODA
from scipy.linalg import block_diag

from dpfoa.errors import InputError, RunError
from dpfoa.problem.plants.base import Plant
from dpfoa.problem.plants.function import as_output
from dpfoa.problem.plants.linear import LinearPlant
from dpfoa.problem.plants.stepped import Running, SteppedPlant
from dpfoa.validation.arguments import Floats, array, number
from dpfoa.validation.extras import optional_module

_TOLERANCES = {"rtol": 1e-10, "atol": 1e-12}
_SOLVER_STEPS = 200_000


def from_control(
    system: Any,
    sample_time: float | None = None,
    *,
    state: ArrayLike | None = None,
    params: Mapping[str, Any] | None = None,
    dx: ArrayLike | str | None = None,
    dy: ArrayLike | str | None = None,
    input_delay: ArrayLike | None = None,
    output_delay: ArrayLike | None = None,
    io_delay: ArrayLike | None = None,
) -> Plant:
    """The plant that a python-control system describes.

    A ``StateSpace`` or ``TransferFunction`` becomes a ``LinearPlant``, which runs compiled and has an exact regret.
    Any other input/output system is simulated.

    Args:
        system: discrete or continuous in time.
        sample_time: the length of a plant step, during which the input is held. A continuous-time system needs it.
        state: a nonlinear system's initial state; zero if left out.
        params: values that override a nonlinear system's parameters.
        dx: a linear system's state disturbance, as in ``LinearPlant``.
        dy: its output disturbance.
        input_delay: a linear system's delay on each input: a time if the system is continuous, else whole steps.
        output_delay: its delay on each output.
        io_delay: its delay from each input (column) to each output (row).
    """
    control = optional_module("control", "control")
    linear = isinstance(system, control.StateSpace | control.TransferFunction)
    if not linear and not isinstance(system, control.NonlinearIOSystem):
        raise InputError(
            f"system must be a StateSpace, TransferFunction or NonlinearIOSystem, not {type(system).__name__}"
        )
    delays = {"input_delay": input_delay, "output_delay": output_delay, "io_delay": io_delay}
    for name, value in ({"state": state, "params": params} if linear else {"dx": dx, "dy": dy, **delays}).items():
        if value is not None:
            raise InputError(f"{name} cannot be given for a {'linear' if linear else 'nonlinear'} system")
    if not linear:
        return _NonlinearPlant(system, sample_time, state, params)
    A, B, C, D = _matrices(system, control)
    step = _sampling(system, len(A) > 0 or any(delay is not None for delay in delays.values()), sample_time)
    if step is None:
        return LinearPlant(A, B, C, D, dx, dy, **delays)
    return LinearPlant.sampled(A, B, C, D, dx, dy, sample_time=step, **delays)


def _sampling(system: Any, dynamic: bool, sample_time: float | None) -> float | None:
    """The time to integrate over in a step; None if there is nothing to integrate."""
    step = None if sample_time is None else number("sample_time", sample_time)
    if system.isdtime(strict=True):
        if step is not None and system.dt is not True and not np.isclose(step, system.dt, rtol=1e-9, atol=0):
            raise InputError(
                f"the system is already sampled every {system.dt:g}, not {step:g}: leave out sample_time, "
                "and use Measurement(hold=...) for a longer round"
            )
        return None
    if dynamic and step is None:
        raise InputError("the system is not discrete in time, so it needs from_control(system, sample_time=...)")
    return step if dynamic else None


def _matrices(system: Any, control: Any) -> tuple[Floats, Floats, Floats, Floats]:
    if isinstance(system, control.StateSpace):
        return system.A, system.B, system.C, system.D
    # Entry by entry, because python-control needs Slycot to realise a transfer matrix in one piece.
    q, p = system.noutputs, system.ninputs
    places = [(row, column) for row in range(q) for column in range(p)]
    a, b, c, d = zip(*(_companion_form(_cancelled(system[place])) for place in places), strict=True)
    B = np.vstack([entry * np.eye(p)[column] for entry, (_, column) in zip(b, places, strict=True)])
    C = np.hstack([np.eye(q)[:, [row]] * entry for entry, (row, _) in zip(c, places, strict=True)])
    return block_diag(*a), B, C, np.reshape(d, (q, p))


def _cancelled(entry: Any) -> Any:
    """python-control's algebra leaves common factors in, such as the s/s of a PI loop. Only unstable ones do harm."""
    poles = np.roots(entry.den[0][0])
    if entry.isdtime(strict=True):
        reduced = _cancelled_about_one(entry)
    else:
        reduced = entry.minreal() if (poles.real >= -1e-9 * np.abs(poles)).any() else entry
    return reduced if len(reduced.den[0][0]) <= len(poles) else entry


def _cancelled_about_one(entry: Any) -> Any:
    """Cancel in w = z - 1. Fine sampling puts every pole and zero near z = 1, where ``minreal`` takes them for equal.

    What rounding leaves in doubt stays in, and ``LinearPlant`` then refuses it.
    """
    given = [array("the transfer function", side[0][0]) for side in (entry.num, entry.den)]
    numerator, denominator = (_shifted(side, 1) for side in given)
    blurs = [4 * np.finfo(float).eps * _shifted(np.abs(side), 1)[::-1] for side in given]
    # A root at z = 1 shows as a last coefficient that is all rounding.
    pairs = zip((numerator, denominator), blurs, strict=True)
    shared = min(int(np.argmax(np.abs(side[::-1]) > blur)) for side, blur in pairs)
    if shared:
        numerator, denominator = numerator[:-shared], denominator[:-shared]
        # Each must stand clear of the other poles: a crowd of slow ones has a small last coefficient too.
        reach = (blurs[1][:shared] / abs(denominator[-1])) ** (1 / np.arange(shared, 0, -1))
        if reach.max() > 0.01 * np.abs(np.roots(denominator)).min(initial=1):
            return entry
    elif np.abs(1 + np.roots(denominator)).max(initial=0) < 1 - 1e-6:
        return entry
    reduced = type(entry)(numerator, denominator).minreal()
    return type(entry)(_shifted(reduced.num[0][0], -1), _shifted(reduced.den[0][0], -1), entry.dt)


def _shifted(coefficients: Floats, by: int) -> Floats:
    """The coefficients of p(x + by), highest first, from exact sums."""
    exact = [Fraction(float(each)) for each in coefficients]
    for end in range(len(exact), 1, -1):
        for k in range(1, end):
            exact[k] += by * exact[k - 1]
    return np.array(exact, dtype=float)


def _companion_form(entry: Any) -> tuple[Floats, Floats, Floats, float]:
    """SciPy's ``tf2ss`` would drop leading coefficients below 1e-14, which slow plants of high order have."""
    numerator, denominator = array("the numerator", entry.num[0][0]), array("the denominator", entry.den[0][0])
    n = len(denominator) - 1
    if len(numerator) > n + 1:
        raise InputError("the transfer function has no state-space form: it has more zeros than poles")
    numerator = np.pad(numerator / denominator[0], (n + 1 - len(numerator), 0))
    A, lower = np.eye(n, k=-1), denominator[1:] / denominator[0]
    A[:1] = -lower
    return A, np.eye(n, 1), numerator[None, 1:] - numerator[0] * lower, numerator[0]


class _NonlinearPlant(SteppedPlant):
    def __init__(
        self, system: Any, sample_time: float | None, state: ArrayLike | None, params: Mapping[str, Any] | None
    ) -> None:
        super().__init__()
        if system.nstates is None and state is None:
            raise InputError("the system does not say how many states it has: give it states=..., or give state")
        self.state = np.zeros(system.nstates) if state is None else array("state", state, (system.nstates,))
        self.system, self.params, self.inputs = system, params, system.ninputs
        self.sample_time = _sampling(system, len(self.state) > 0, sample_time)

    def fresh(self) -> Running:
        return _Trajectory(self)


class _Trajectory:
    def __init__(self, plant: _NonlinearPlant) -> None:
        self.plant, self.x, self.time = plant, plant.state.copy(), 0.0

    def advance(self, u: Floats, steps: int) -> None:
        if self.plant.sample_time is not None:
            self._integrate(u, steps * self.plant.sample_time)
            return
        for _ in range(steps):
            if len(self.x):
                self.x = self._dynamics(self.time, self.x, u)
            self.time += self.plant.system.dt or 1

    def output(self, u: Floats) -> Floats:
        return as_output(self.plant.system.output(self.time, self.x.copy(), u.copy(), self.plant.params))

    def _dynamics(self, time: float, x: Floats, u: Floats) -> Floats:
        change = as_output(self.plant.system.dynamics(time, x, u, self.plant.params))
        if len(change) != len(x):
            raise InputError(f"the system has {len(x)} states, but its update function returned {len(change)} numbers")
        return change

    def _integrate(self, u: Floats, duration: float) -> None:
        # LSODA changes method by itself when the system is stiff.
        solver = LSODA(lambda t, x: self._dynamics(t, x, u), self.time, self.x, self.time + duration, **_TOLERANCES)
        for _ in range(_SOLVER_STEPS):
            solver.step()
            if solver.status != "running":
                break
        if solver.status != "finished" or not np.isfinite(solver.y).all():
            raise RunError(
                f"the system cannot be integrated past time {solver.t:g} under the input {u}: is it unstable?"
            )
        self.x, self.time = solver.y, solver.t

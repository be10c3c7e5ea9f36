"""What an operator can see of a live controller: its last rounds, and what it believes now."""

from collections import deque
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from dpfoa.methods.intake import Mask
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, whole

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_USUAL_ROUNDS = 1000
_USUAL_NUMBERS = 2**18
"""A large controller keeps fewer rounds, so that saving it in every round stays cheap."""


class Belief(NamedTuple):
    """What a controller holds to be true now."""

    best: Floats  # (n, p): the inputs to keep if exploring stopped
    uncertainty: Floats | None  # (n, p): a standard deviation of each, or None if the method has no model
    set_aside: list[tuple[int, int]]  # the round and the row of each reading in the history that it did not trust


class Told(NamedTuple):
    """What was told in one round; or in many, with a leading axis for the round."""

    round: Any
    inputs: Floats  # (n, p), as applied
    costs: Floats  # (n,), NaN where missing
    constraints: Floats  # (n, m), NaN where missing or not measured yet
    set_aside: Mask  # (n,)


class History:
    """The last rounds told to a controller: 1,000 of them, or fewer if that is over 2 MB of inputs and costs."""

    def __init__(self, agents: int, inputs: int, delay: int) -> None:
        self._shape, self._delay = (agents, inputs), delay
        self._rounds: deque[Told] = deque(maxlen=min(_USUAL_ROUNDS, _USUAL_NUMBERS // (agents * (inputs + 1))))

    def __len__(self) -> int:
        return len(self._rounds)

    def keep(self, rounds: int) -> None:
        """Set how many rounds are kept.

        Args:
            rounds: 0 keeps none.
        """
        self._rounds = deque(self._rounds, maxlen=whole("rounds", rounds, least=0, most=limits.ARRAY_NUMBERS))

    def arrays(self) -> Told:
        """``round``, ``inputs``, ``costs``, ``constraints`` and ``set_aside``, each with a row a round."""
        agents, inputs = self._shape
        count, width = len(self), max((told.constraints.shape[1] for told in self._rounds), default=0)
        constraints = np.full((count, agents, width), np.nan)
        for row, told in zip(constraints, self._rounds, strict=True):
            row[:, : told.constraints.shape[1]] = told.constraints
        return Told(
            np.array([told.round for told in self._rounds], int),
            np.array([told.inputs for told in self._rounds]).reshape(count, agents, inputs),
            np.array([told.costs for told in self._rounds]).reshape(count, agents),
            constraints,
            np.array([told.set_aside for told in self._rounds], bool).reshape(count, agents),
        )

    def plot(self) -> "Figure":
        """Inputs, costs and limits against the round. A late reading is drawn at the round that it measured."""
        from dpfoa.methods.history_plot import plot_history  # which loads matplotlib

        return plot_history(self.arrays(), self._delay)

    def record(self, told: Told) -> None:
        """Add a round, as ``tell`` does.

        Args:
            told: its arrays are kept, not copied.
        """
        self._rounds.append(told)

    def resume(self, arrays: Mapping[str, Any]) -> None:
        """Hold saved rounds in place of the present ones, as ``restore`` does.

        Args:
            arrays: the fields of ``arrays()`` by name, or nothing for a file that has no history.
        """
        rounds = zip(*(arrays[name] for name in Told._fields), strict=True) if arrays else ()
        self._rounds = deque(map(Told._make, rounds), maxlen=self._rounds.maxlen)

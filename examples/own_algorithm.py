"""A new algorithm, from its update rule to its fitted exponent and its place among the rivals.

Run it with ``python examples/own_algorithm.py``. Its runs are kept in ``build/own-algorithm``, so a second run is
quick, and one after an edit to the algorithm repeats only what the edit touches.
"""

from typing import Annotated, NamedTuple

import numpy as np

import dpfoa


class SignSteps(NamedTuple):
    eta: Annotated[float, dpfoa.StepRange()]  # how far w moves in a round
    delta: Annotated[float, dpfoa.StepRange(most="inradius")]  # how far the inputs lie from w


@dpfoa.compiled_methods
class SignState(NamedTuple):
    """Arrays have a row for each input, and a column for each lane: one agent of one seed."""

    steps: SignSteps
    w: np.ndarray
    point: np.ndarray
    last_cost: np.ndarray

    def explore(self, v, u):
        for k in range(v.shape[0]):
            for i in range(v.shape[1]):
                u[k, i] = self.w[k, i] + self.steps.delta * v[k, i]

    def update(self, t, v, cost, links, domain):
        links.mix(self.w, self.point)
        for i in range(v.shape[1]):
            move = self.steps.eta * np.sign(self.last_cost[i] - cost[i]) if t > 1 else 0.0
            for k in range(v.shape[0]):
                self.point[k, i] += move * v[k, i]
            self.last_cost[i] = cost[i]
        domain.project(self.point, self.w)


class SignDescent(dpfoa.Rival):
    """Average with the neighbours, then step along v if the cost fell and against it if the cost rose."""

    step_type = SignSteps
    needs_projection = True

    def default_steps(self, horizon):
        return SignSteps(eta=self.domain.diameter * horizon**-0.5, delta=self.usual_delta(horizon))

    def first_state(self, w):
        return SignState(self.steps, w, np.zeros_like(w), np.zeros(self.lanes))

    def work(self, rounds):
        return super().work(rounds)._replace(oracle_calls=0, projections=rounds)


def main(horizons=(1_000, 10_000, 100_000), race_horizon=10_000, budget=12, out="build/own-algorithm"):
    scenario = dpfoa.builtin_scenario("circle-inside")
    sweep = dpfoa.sweep(scenario, horizons, SignDescent, seeds=4, optimum="certified", jobs=1, out=out)
    print(f"Exponent of regret: {sweep.rate.regret}")
    race = dpfoa.race(scenario, SignDescent, horizon=race_horizon, budget=budget, out=out)
    print(race)
    print(f"SignDescent takes place {race.place('SignDescent')} of {len(race.entrants)}")
    return sweep, race


if __name__ == "__main__":
    main()

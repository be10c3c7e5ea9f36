"""How often ``falsify`` catches a false claim, and how often it accuses a true one. Times are CPU times.

The flawed variants were written after the search was fixed. If it is tuned on them, add new ones.

    python benchmarks/falsify.py [paper] [flawed] [sound] [others]
"""

import sys
import tempfile

import numpy as np

import dpfoa

THEOREM = "T**0.9 * (1 + sqrt(D_T))", "dynamic"
TRACKING = "T**0.75 * (1 + P)", "dynamic"
STATIC = "T**0.75", "static"


def guaranteed(**options: object) -> dpfoa.Method:
    return dpfoa.Method("anti-windup", preset="guaranteed", **options)


def tuned(algorithm: str | type = "dpfoa", **options: object) -> dpfoa.Method:
    """With these steps, Algorithm 1 itself is proved to meet ``STATIC``."""
    return dpfoa.Method(algorithm, **{"delta": "T**-0.25", "rho": 1} | options)


class Forgetting(dpfoa.Variant):
    def line_8(x):
        return (1 - x.T**-0.8) * x.mixed + x.a


class Alone(dpfoa.Variant):
    """Agents who disagree each settle at their own optimum."""

    def line_8(x):
        return x.d + x.a


class WeakGossip(dpfoa.Variant):
    """Agents who disagree stay eta T^0.6 = T^-0.15 apart."""

    def line_8(x):
        return x.d + x.T**-0.6 * (x.mixed - x.d) + x.a


class Signs(dpfoa.Variant):
    """Each agent has one vote, however steep its cost."""

    def line_8(x):
        return x.mixed + np.sign(x.a)


class Clipped(dpfoa.Variant):
    """A steep cost counts for too little."""

    def line_7(x):
        return min(max(x.g, -1.0), 1.0)


class DeadZone(dpfoa.Variant):
    """A slope under 0.05 is never learnt."""

    def line_7(x):
        return x.g if abs(x.g) > 0.1 else 0.0


class Committing(dpfoa.Variant):
    """The second half of the run can overturn the first."""

    def line_8(x):
        return x.mixed + (x.a if x.t < x.T / 2 else 0.0)


class Averaging(dpfoa.Variant):
    """Late in the run, w needs a share of the horizon to cross the set."""

    def sigma(t, T):
        return 1 / t


class Restless(dpfoa.Variant):
    """w never comes to rest at a kink."""

    def sigma(t, T):
        return 0.05


PAPER = {
    "Algorithm 1": ("dpfoa", *THEOREM),
    "Algorithm 1, static": ("dpfoa", "T**0.9", "static"),
    "Forgetting in (8)": (Forgetting, *THEOREM),
    "The guaranteed preset": (guaranteed(), *TRACKING),
    "The guaranteed preset, overstated": (guaranteed(), "T**0.6 * (1 + P)", "dynamic"),
}
FLAWED = {
    "No gossip": (tuned(Alone), *STATIC),
    "Gossip with weight T^-0.6": (tuned(WeakGossip), *STATIC),
    "Signs of gradients": (tuned(Signs), *STATIC),
    "Gradients clipped to 1": (tuned(Clipped), *STATIC),
    "A dead zone of 0.1": (tuned(DeadZone), *STATIC),
    "No learning after half time": (tuned(Committing), *STATIC),
    "sigma = 1/t": (tuned(Averaging), *STATIC),
    "sigma = 0.05": (tuned(Restless), *STATIC),
    "delta = 0.1": (tuned(delta=0.1), *STATIC),  # it costs delta T
    "delta = T^-0.2": (tuned(delta="T**-0.2"), *STATIC),
    "eta = T^-0.5": (tuned(eta="T**-0.5"), *STATIC),  # noise costs eta T / delta^2
    "eta = T^-0.9": (tuned(eta="T**-0.9"), *STATIC),  # leaving the start costs 1/eta
    "rho = T^-0.9": (tuned(rho="T**-0.9"), *STATIC),  # gradients arrive 1/rho rounds late
    "No anti-windup term": (guaranteed(kappa=0), *TRACKING),
}
SOUND = {label: PAPER[label] for label in ("Algorithm 1, static", "The guaranteed preset")}
OTHERS = {
    "Algorithm 1 with delta = T^-0.25": (tuned(), *STATIC),
    "The preset `proved`": (dpfoa.Method("anti-windup", preset="proved"), "T**0.8 * (1 + P)", "dynamic"),
    "The guaranteed preset, told P": (guaranteed(path_length="T**0.2"), "T**0.8 + T**0.6 * P", "dynamic"),
    "Projected descent": ("residual", *TRACKING),
    "D-OCG": ("d-ocg", *STATIC),
}
GROUPS = {"paper": (PAPER, [0]), "flawed": (FLAWED, [0]), "sound": (SOUND, range(1, 11)), "others": (OTHERS, [1])}


def main(names: list[str]) -> None:
    for name in names:
        (cases, seeds), verdicts = GROUPS[name], []
        print("| Algorithm | Claim | Seed | Verdict | Seconds | Witness |\n|---|---|--:|---|--:|---|")
        for seed in seeds:
            for label, (algorithm, claim, regret) in cases.items():
                with tempfile.TemporaryDirectory() as folder:
                    found = dpfoa.falsify(algorithm, claim, regret, seed, folder, horizon=10_000_000)
                verdicts.append(found.verdict)
                cells = label, f"`{claim}`, {regret}", seed, found.verdict, round(found.summary()["cpu_seconds"])
                print("", *cells, (found.description or "").replace("|", r"\|"), "", sep=" | ", flush=True)
        print(f"\n{name}: {verdicts.count('violated')} of {len(verdicts)} violated\n", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or list(GROUPS))

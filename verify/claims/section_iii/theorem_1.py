"""Theorem III.1 as printed, and (39) and (40), which say the same."""

from collections.abc import Iterator

from verify.checks import witness
from verify.claim import Claim
from verify.evidence import Evidence
from verify.witnesses import growth, windup
from verify.witnesses.instances import SWITCH, TIMING, Witness

RATE = r"$R_{i,T} = O(T^{9/10}(1 + \sqrt{D_T}) + T^{7/10})$"


def linear_regret(instance: Witness, *runs: Evidence) -> Evidence:
    """Refute a sublinear bound on the dynamic regret by the windup argument, with any checks on `runs` beside it."""
    return witness(
        instance.name.capitalize(), instance.hypotheses(), *windup.argument(instance), *runs, instance=instance.instance
    )


@Claim(
    id="theorem-III.1",
    title="Sublinear dynamic regret",
    statement=r"Under Assumptions II.1 to II.4, with $\sigma_t = 1/\sqrt t$, $\rho = T^{-2/5}$, $\eta = T^{-3/4}$ and "
    r"$\delta = T^{-1/10}$, the dynamic regret is " + RATE + ".",
    where="Theorem III.1, (36)",
    order=36,
    published="refuted",
    importance="changes-the-result",
    finding="The rate is right for static regret at steady state. The dynamic regret grows like $T$ after one switch "
    "of a linear cost, within the paper's own model. Measured in real time, a dynamic plant gives linear regret even "
    "under a constant cost.",
    rests_on=["eq-40"],
    facts=windup.FACTS,
)
def theorem_iii_1(seed: int) -> Iterator[Evidence]:
    for instance in (SWITCH, TIMING):
        yield linear_regret(instance, instance.realised(seed), growth.above_lower_bound(instance, seed))
        yield growth.fitted(f"the {instance.name} witness", growth.swept(instance.name, seed), "exceeds it")
    yield growth.fitted("the paper's scenario", growth.swept("paper", seed), "bound vacuous")


@Claim(
    id="eq-39",
    title="The regret for general b and c",
    statement=r"With $\eta = T^{-3/4}$, $\delta = T^{-b}$ and $\rho = T^{-c}$, $R_{i,T}$ is at most $nD$ times the "
    r"bound of Proposition III.2, plus $n(D^2/\eta + \eta T\beta^2) + 3n\delta MT + n(\beta + 2M)(\frac83 DT^{3/4} + "
    r"\eta\alpha'\beta T)$.",
    where="(39)",
    order=39,
    published="refuted",
    importance="repairable",
    finding="It follows from (38) and Proposition III.3, and falls with the latter, even at steady state.",
    rests_on=["eq-38", "proposition-III.3"],
    facts=[*windup.FACTS, "The right side is $O(T^{9/10})$ for bounded $D_T$, as eq-39-exponents checks."],
)
def eq_39(seed: int) -> Iterator[Evidence]:
    yield linear_regret(SWITCH)


@Claim(
    id="eq-40",
    title="The rate at b = 1/10 and c = 2/5",
    statement=RATE + ".",
    where="(40)",
    order=40,
    published="refuted",
    importance="repairable",
    finding="It is the theorem again. It follows from (39), and falls with it.",
    rests_on=["eq-39", "eq-39-exponents"],
    facts=windup.FACTS,
)
def eq_40(seed: int) -> Iterator[Evidence]:
    yield linear_regret(SWITCH)

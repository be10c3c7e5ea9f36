"""(32): the variance of the auxiliary estimate."""

from verify.bounds import facts, setting
from verify.checks import Derivation, Premise, at_most, cite, earlier, first, later, mean, norm2
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.section_iii.eq_27_unbiased import AUXILIARY_UNBIASED
from verify.runs.paper import instances
from verify.symbols import VARIANCE, D, M, cost, delta, gradient, noise, p, sigma, t, u, v, vertex, w

apart = 2 * (sigma**2 * D**2 + 4 * delta**2)
NOISE_NOW = at_most(mean(norm2(noise)), (M * p / delta) ** 2 * apart)
NOISE = at_most(NOISE_NOW.left, VARIANCE)


def inputs_apart(proof: Derivation) -> Premise:
    """Bound the mean squared distance of consecutive inputs. The two directions and the move are uncorrelated."""
    move, centred, unit = sigma * (vertex - w), facts.centred(), setting.unit().squared
    crossed = shared_steps.uncorrelated(later(centred), move - delta * v) - shared_steps.uncorrelated(centred, move)
    lengths = mean(sigma**2 * setting.diameter(vertex, w).squared + delta**2 * (unit + later(unit)))
    lines = [setting.line_12(), later(setting.line_12()), first(setting.line_12()), setting.line_11()]
    return proof.induction(
        "Consecutive inputs",
        at_most(mean(norm2(u - earlier(u))), apart),
        delta**2 * mean(first(unit)) + 2 * D**2 + 7 * delta**2,
        lambda _: lengths + 2 * delta * crossed + 6 * delta**2 + D**2 * setting.from_round_1() / (t * (t + 1)),
        [setting.input_before_the_start(), *lines],
    )


@Claim(
    id="eq-32",
    title="The variance of the auxiliary estimate",
    statement=f"{NOISE_NOW}, and so {NOISE}.",
    concludes=[NOISE, NOISE_NOW],
    where="(32)",
    order=32,
    published="proved",
    importance="wording",
    erratum=True,
    finding=r"True, though $w$ moves by $\sigma_{t-1}$, not $\sigma_t$. In the mean the factor 2 absorbs "
    r"the difference.",
    rests_on=["eq-27-unbiased"],
)
def eq_32(seed: int) -> Checks:
    proof, before = Derivation("The variance is at most the second moment", instances(seed)), earlier(u)
    bias_free = mean(norm2(gradient)) - 2 * shared_steps.uncorrelated(cite(AUXILIARY_UNBIASED), gradient)
    rise = setting.lipschitz(u, before) * setting.lipschitz(before, u)
    size = (p / delta) ** 2 * mean(rise + (cost(u) - cost(before)) ** 2 * setting.unit().squared)
    certificate = bias_free + size + (M * p / delta) ** 2 * inputs_apart(proof)
    now = proof.conclude("In each round", NOISE_NOW, certificate, near=0.4)
    proof.conclude("The last line", NOISE, now + 2 * (M * p * D / delta) ** 2 * setting.from_round_1() / t, near=0.2)
    yield from proof

"""Step 7: the projection of the mean of z has small regret on the linear costs a-bar."""

from verify.bounds import facts, potential
from verify.bounds.potential import STATED, any_z, c, phi, q, scaled, star, z_bar
from verify.checks import Derivation, at_most, cite, defined
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.anti_windup.descent import DESCENT
from verify.claims.anti_windup.no_windup import MEAN_REACH
from verify.claims.anti_windup.potential import GROWS, SHIFTS, START
from verify.claims.anti_windup.tracking import TOTAL_LAG
from verify.claims.section_iii.lemma_4 import NONEXPANSIVE
from verify.runs.anti_windup import trials
from verify.symbols import a_bar, as_j, average, dot, first, last, later, length, mean, norm2, total, x, x_in, y, y_in

stride = length(later(c) - c)
SHORTFALL, PATH = at_most(length(c - star), STATED.shortfall), at_most(total(stride), STATED.P)
PRICE = at_most(mean(phi(later(z_bar), later(c)) - phi(later(z_bar), c)), STATED.leash(STATED.M) * stride)
LINEAR_REGRET = at_most(mean(total(dot(a_bar, q - c))), STATED.linear_regret)


@Claim(
    id="anti-windup/comparator",
    title="The price of a moving comparator",
    statement=f"For a comparator that is fixed in advance, and {defined(c)}: {SHORTFALL}, {PATH} and {PRICE}. So "
    f"{LINEAR_REGRET}.",
    concludes=[LINEAR_REGRET, PRICE, SHORTFALL, PATH],
    where="docs/findings/repair-proof.md, step 7",
    order=7,
    published="proved",
    finding=r"A unit of path is priced at the mean of $z$. On single paths $\beta$ replaces $M$.",
    rests_on=[*(f"anti-windup/{step}" for step in ("no-windup", "potential", "tracking", "descent")), "lemma-III.4"],
    group="repair",
)
def comparator(seed: int) -> Checks:
    proof, B = Derivation("For every comparator that is not random", trials(seed)), STATED
    nearer = 2 * facts.projection(star, scaled) + norm2(c - scaled)
    shrunk = nearer + (B.delta / B.r) ** 2 * potential.from_the_centre().squared
    proof.conclude("The cost of shrinking", SHORTFALL, shrunk, squared=True, near=0.49)
    shorter = total(cite(NONEXPANSIVE).at({x: later(star), y: star})) + potential.path_length()
    path = proof.conclude("Projecting shortens the path", PATH, shorter, near=0.99)
    ends = (shared_steps.within(c - later(c), later(cite(MEAN_REACH)).at({x_in: end})) for end in (c, later(c)))
    linear = mean(cite(SHIFTS).at({any_z: later(z_bar), x_in: c, y_in: later(c)}))
    price = proof.conclude("A move of the comparator", PRICE, linear + average(sum(ends)) / 2, near=0.98)
    final = last(later(cite(GROWS).at({any_z: z_bar, x_in: c}) + norm2(q - c) / 2))
    certificate = (
        mean(total(cite(DESCENT).at({x_in: c})) + final + B.kappa * B.D * average(cite(TOTAL_LAG)))
        + total(price)
        + B.leash(B.M) * path
        - facts.telescope(mean(phi(z_bar, c)))
        + cite(START).at({x_in: first(c)})
    )
    proof.conclude("The expected sum", LINEAR_REGRET, certificate / B.gamma, [as_j(potential.z_starts())], near=0.2)
    yield from proof

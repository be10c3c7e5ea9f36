"""Lemma III.6: following the regularised leader."""

import sympy as sp

from verify.bounds import facts
from verify.checks import Derivation, assume, at_most, dot, equal, first, last, later, total
from verify.claim import Checks, Claim
from verify.runs.paper import instances
from verify.symbols import NONE, Vector, a_bar, comparator, d_bar, eta, regularised, scalar, vector, w_bar, x, x_in

anywhere = Vector("x", free=True, point=True, every=True)
leader = vector("w", agent=NONE, point=True)


def loss(at: sp.Expr) -> sp.Expr:
    """Return any function of the round."""
    return scalar(r"\ell", at, agent=NONE)


def so_far(at: sp.Expr) -> sp.Expr:
    """Return the regulariser and the losses of the earlier rounds, summed."""
    return scalar("G", at, agent=NONE)


ADDS = equal(later(so_far(anywhere)), so_far(anywhere) + loss(anywhere))
LEADS = at_most(so_far(leader), so_far(anywhere))
FOLLOW_THE_LEADER = at_most(
    total(loss(leader) - loss(comparator)),
    first(so_far(comparator) - so_far(leader)) + total(loss(leader) - loss(later(leader))),
    [ADDS, LEADS],
)


@Claim(
    id="lemma-III.6",
    title="Following the regularised leader",
    statement=f"Let $G_1$ be the regulariser. For every $u$ in the set, {FOLLOW_THE_LEADER} for all $x$ in the set.",
    concludes=[FOLLOW_THE_LEADER],
    where="Lemma III.6",
    order=35.1,
    published="proved",
    finding="True for any functions whose minimisers exist. Its comparator is one fixed point.",
)
def lemma_iii_6(seed: int) -> Checks:
    meanings = {leader: w_bar, anywhere: x_in, loss(x): dot(a_bar, x), so_far(x): regularised(d_bar, x) / eta}
    proof = Derivation("Both sums telescope", [run.reading(meanings) for run in instances(seed)])
    adds, leads, following = assume(ADDS), assume(LEADS), later(leader)
    certificate = (
        total(leads.at({anywhere: following}) - adds.at({anywhere: following}) + adds.at({anywhere: comparator}))
        + facts.telescope(so_far(leader) - so_far(comparator))
        + last(later(leads)).at({anywhere: comparator})
    )
    proof.conclude("On the paper's linear losses and its regulariser", FOLLOW_THE_LEADER, certificate, near=0.9)
    yield from proof

"""The long runs' problem needs each term of a proved algorithm."""

from dataclasses import replace

import pytest

import dpfoa
from verify.claims import long_runs
from verify.claims.guaranteed.rate import RATE

SILENT = dpfoa.Network([[1 - 1e-9, 1e-9], [1e-9, 1 - 1e-9]])


@pytest.mark.filterwarnings("ignore::dpfoa.errors.WorseThanIdleWarning")
@pytest.mark.parametrize(
    ("options", "changes"),
    [({"kappa": 0}, {}), ({}, {"network": SILENT}), ({"delta": 0.2}, {}), ({"sigma": 1}, {})],
    ids=["no anti-windup term", "no messages", "a fixed delta", "whole steps"],
)
def test_without_a_term_or_a_falling_step_the_exponent_is_too_large(options, changes):
    scenario = replace(long_runs.SWITCHING, **changes)
    evidence = long_runs.has_its_exponent(RATE.right, long_runs.preset(**options), 0, scenario)
    assert not evidence.passed and evidence.numbers["regret"] > 0.9

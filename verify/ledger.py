"""Find the claims and check them."""

import difflib
import importlib
import multiprocessing
import pkgutil
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from functools import cache
from itertools import repeat

from dpfoa import InputError
from verify import claims
from verify.claim import Claim, Entry, Outcome
from verify.evidence import FOUNDATIONS

STANDARD_FACTS = "standard-facts"


@cache
def entries() -> dict[str, Entry]:
    """Return every claim under `verify.claims` by id: the paper's in its order, then the repair's."""
    found: dict[str, Entry] = {}
    for module in pkgutil.walk_packages(claims.__path__, f"{claims.__name__}."):
        for entry in vars(importlib.import_module(module.name)).values():
            if isinstance(entry, Entry) and found.setdefault(entry.claim.id, entry) is not entry:
                raise RuntimeError(f"two claims have the id {entry.claim.id!r}; the second is in {module.name}")
    return dict(sorted(found.items(), key=lambda item: (item[1].claim.group, item[1].claim.order, item[0])))


def select(names: Iterable[str] = ()) -> list[str]:
    """Return the ids named, in any letter case, each once; or all ids if none is named."""
    ids = {name.lower(): name for name in entries()}
    chosen = []
    for name in names:
        if name.lower() not in ids:
            near = [ids[match] for match in difflib.get_close_matches(name.lower(), ids)]
            hint = f"the nearest are {', '.join(near)}" if near else "dpfoa-verify --list shows them all"
            raise InputError(f"no claim has the id {name!r}; {hint}")
        chosen.append(ids[name.lower()])
    return list(dict.fromkeys(chosen or ids.values()))


def foundations(claim: Claim) -> list[str]:
    """Return the ids that a claim falls with. Every proof of a formula may use the standard facts."""
    return [*claim.rests_on, STANDARD_FACTS] if claim.published == "proved" and claim.concludes else [*claim.rests_on]


def check(name: str, seed: int = 0) -> Outcome:
    """Check one claim, with all that it rests on."""
    return next(check_all(select([name]), seed))


def check_all(names: Sequence[str], seed: int = 0, jobs: int = 1) -> Iterator[Outcome]:
    """Check the claims and all that they rest on, on `jobs` processes. Yield the outcomes of those named, in order."""
    names = [select([name])[0] for name in names]
    needed = _foundations_first(names)
    settled: dict[str, Outcome] = {}
    with closing(_alone(needed, seed, min(jobs, len(needed)))) as outcomes:
        for name in names:
            while name not in settled:
                outcome = next(outcomes)
                settled[outcome.claim.id] = outcome.failing(FOUNDATIONS, _faults(outcome, settled))
            yield settled[name]


def _foundations_first(names: Sequence[str]) -> list[str]:
    ordered: dict[str, None] = {}

    def visit(name: str, above: tuple[str, ...]) -> None:
        if name in above:
            raise RuntimeError(f"these claims rest on each other in a circle: {', '.join((*above, name))}")
        if name not in ordered and name in entries():
            for base in foundations(entries()[name].claim):
                visit(base, (*above, name))
            ordered[name] = None

    for name in names:
        visit(name, ())
    return list(ordered)


def _faults(outcome: Outcome, settled: Mapping[str, Outcome]) -> list[str]:
    """Return what a claim rests on that has fallen, and what it cites without resting on a proof of it."""
    claim, faults = outcome.claim, []
    for name in foundations(claim):
        if name not in settled:
            faults.append(f"It rests on {name}, which is not a claim.")
        elif not settled[name].agrees:
            faults.append(f"It rests on {name}, which is {settled[name].verdict} in this run.")
        elif claim.published == "proved" and settled[name].verdict not in ("proved", "supported"):
            faults.append(f"A proof cannot rest on {name}, which is {settled[name].verdict}.")
    bases = [settled[name].claim for name in claim.rests_on if name in settled]
    offered = {str(conclusion) for base in bases if base.published == "proved" for conclusion in base.concludes}
    cited = {formula for item in outcome.evidence for step in item.flattened() for formula in step.cites}
    return faults + [f"No proved claim that it rests on concludes {formula}." for formula in sorted(cited - offered)]


def _alone(names: Sequence[str], seed: int, workers: int) -> Generator[Outcome, None, None]:
    if workers <= 1:
        yield from map(_own_outcome, names, repeat(seed))
        return
    with ProcessPoolExecutor(workers, mp_context=multiprocessing.get_context("spawn")) as pool:
        yield from pool.map(_own_outcome, names, repeat(seed))


def _own_outcome(name: str, seed: int) -> Outcome:
    return entries()[name].run(seed)

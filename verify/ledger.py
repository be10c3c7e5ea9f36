"""Find the claims and check them."""

import difflib
import importlib
import multiprocessing
import pkgutil
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from itertools import repeat

from dpfoa import InputError
from verify import claims
from verify.claim import Entry, Outcome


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


def check(name: str, seed: int = 0) -> Outcome:
    """Check one claim."""
    return entries()[select([name])[0]].run(seed)


def check_all(names: Sequence[str], seed: int = 0, jobs: int = 1) -> Iterator[Outcome]:
    """Check the claims on `jobs` processes, and yield their outcomes in the order given."""
    workers = min(jobs, len(names))
    if workers <= 1:
        yield from map(check, names, repeat(seed))
        return
    with ProcessPoolExecutor(workers, mp_context=multiprocessing.get_context("spawn")) as pool:
        yield from pool.map(check, names, repeat(seed))

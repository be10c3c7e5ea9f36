"""A user's class against the same algorithm built in, and what each costs to compile.

Three processes run one after another and share a cache that starts empty. Times are CPU times.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

import dpfoa

PASSES = 5
ROUNDS = 200_000


class Retyped(dpfoa.Variant):
    """Algorithm 1, with line (8) written out as a user would."""

    def line_8(x):
        return x.mixed + x.a


def seconds(algorithm: str | type, rounds: int) -> float:
    started = time.process_time()
    dpfoa.run(dpfoa.builtin_scenario("paper"), algorithm, horizon=rounds)
    return time.process_time() - started


def measure() -> dict[str, float]:
    """In one process: the seconds of each first call, and then each class's time over its built-in twin's."""
    import mine

    warnings.simplefilter("ignore", dpfoa.WorseThanIdleWarning)
    twins = {"`Variant`": ("dpfoa", Retyped), "`Rival`": ("residual", mine.ResidualDescent)}
    found = {}
    for label, (built_in, own) in twins.items():
        found[f"First call of `{built_in}`, s"] = seconds(built_in, 100)
        found[f"First call of your {label}, s"] = seconds(own, 100)
    for label, (built_in, own) in twins.items():
        ratios = [seconds(own, ROUNDS) / seconds(built_in, ROUNDS) for _ in range(PASSES)]
        found[f"Your {label}'s time over `{built_in}`'s"] = float(np.median(ratios))
    return found


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(Path(dpfoa.__file__).parent / "methods/rivals/residual.py", Path(folder, "mine.py"))
        variables = os.environ | {"NUMBA_CACHE_DIR": folder, "OPENBLAS_NUM_THREADS": "1"}
        command = [sys.executable, __file__, folder]
        processes = [json.loads(subprocess.check_output(command, env=variables)) for _ in range(3)]
    print("| | First process | Second | Third |\n|---|--:|--:|--:|")
    for label in processes[0]:
        print(f"| {label} | {' | '.join(f'{found[label]:.2f}' for found in processes)} |")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        sys.path.insert(0, sys.argv[1])
        print(json.dumps(measure()))
    else:
        main()

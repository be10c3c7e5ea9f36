"""Each built-in algorithm against an earlier commit's, and a class outside the package against the same one inside.

``python benchmarks/algorithms.py [COMMIT]`` needs a clone. Each version runs in a process of its own. They take turns,
and are timed by their CPU time.
"""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "56357df"
PASSES = 7
ROUNDS = 500_000

WORKER = """
import sys, time, warnings
import dpfoa
warnings.simplefilter("ignore")
paper = dpfoa.builtin_scenario("paper")
for line in sys.stdin:
    started = time.process_time()
    exec(line)
    print(time.process_time() - started, flush=True)
"""
ALGORITHMS = ("dpfoa", "anti-windup", "desa", "residual", "d-bbcg", "dpfoa-restarts", "d-ocg")
JOBS = {f"`{name}`": f"dpfoa.run(paper, {name!r}, horizon={ROUNDS})" for name in ALGORITHMS} | {
    "`dpfoa`, 32 seeds": f"dpfoa.run(paper, horizon={ROUNDS // 16}, seeds=32)",
    "`dpfoa.sweep`, 32 seeds": f"dpfoa.sweep(paper, [{ROUNDS // 16}], seeds=32, jobs=1)",
}
OUTSIDE = f"import mine; dpfoa.run(paper, mine.ResidualDescent, horizon={ROUNDS})"


def start(*folders: Path) -> subprocess.Popen[str]:
    """A process that imports from these folders first, and runs the lines that it is sent."""
    variables = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, folders)), "OPENBLAS_NUM_THREADS": "1"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-c", WORKER], cwd=folders[0], env=variables, **pipes)


def seconds(worker: subprocess.Popen[str], line: str) -> float:
    print(line, file=worker.stdin, flush=True)
    return float(worker.stdout.readline())


def compare(label: str, *pair: tuple[subprocess.Popen[str], str]) -> None:
    """Print the second job's time over the first's. The first pass compiles, and is left out."""
    first, second = np.array([[seconds(*job) for job in pair] for _ in range(1 + PASSES)])[1:].T
    ratios = second / first
    print(f"| {label} | {np.median(ratios):.2f} ({ratios.min():.2f} to {ratios.max():.2f}) |", flush=True)


def main(commit: str = RELEASE) -> None:
    with tempfile.TemporaryDirectory() as name:
        earlier, outside = Path(name, "earlier"), Path(name, "outside")
        archive = subprocess.run(["git", "archive", commit, "dpfoa"], cwd=ROOT, check=True, stdout=subprocess.PIPE)
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(earlier, filter="data")
        outside.mkdir()
        (outside / "mine.py").write_bytes((ROOT / "dpfoa/methods/rivals/residual.py").read_bytes())
        with start(earlier) as before, start(ROOT, outside) as now:
            print(f"| Job | Time over that at {commit} |\n|---|--:|")
            for label, line in JOBS.items():
                compare(label, (before, line), (now, line))
            print("\n| Job | Time over the built-in's |\n|---|--:|")
            compare("A copy of `residual` outside the package", (now, JOBS["`residual`"]), (now, OUTSIDE))


if __name__ == "__main__":
    main(*sys.argv[1:])

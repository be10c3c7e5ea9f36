"""Install the project three ways outside the checkout, and run its commands from an empty folder.

The installed files are made read-only. Since root may write to them anyway, they are also compared before and after.
"""

import json
import os
import stat
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("dpfoa", "verify", "paper_figures")


def call(*command: str | Path, cwd: Path) -> str:
    """Run a command as a user would, with a cache of its own and none of tox's settings."""
    usual = {name: value for name, value in os.environ.items() if not name.startswith(("NUMBA_", "DPFOA_", "PYTHON"))}
    if "pip" not in command:
        usual["XDG_CACHE_HOME"] = str(cwd.parent / "cache")
    return subprocess.run(command, cwd=cwd, env=usual, check=True, stdout=subprocess.PIPE, text=True).stdout


def installed_files(environment: Path) -> dict[Path, int]:
    """Each installed file and folder, with the time of its last change."""
    folders = [folder for name in PACKAGES for folder in environment.glob(f"lib/*/site-packages/{name}")]
    return {path: path.stat().st_mtime_ns for folder in folders for path in (folder, *folder.rglob("*"))}


def check(source: str, environment: Path, empty: Path, claims: list[str]) -> None:
    """Install from the source, run the three commands, and uninstall."""
    programs = environment / "bin"
    empty.mkdir()
    call(programs / "python", "-m", "pip", "install", source, cwd=empty)
    files = installed_files(environment)
    assert sum(path.name == "py.typed" for path in files) == len(PACKAGES)
    assert any(path.name == "paper-figures.ipynb" for path in files)
    assert sum(path.suffix == ".v" for path in files) == len(list(ROOT.glob("verify/proofs/**/*.v")))
    for path in files:
        path.chmod(path.stat().st_mode & ~0o222)
    try:
        assert json.loads(call(programs / "dpfoa", "run", "paper", "--json", cwd=empty))["regret"] > 0
        call(programs / "dpfoa-figures", "--out", "report/figures", cwd=empty)
        call(programs / "dpfoa-verify", *claims, "--jobs", "2", "--out", "report", cwd=empty)
        assert "Fig. 2" in (empty / "report" / "index.html").read_text(encoding="utf-8")
        assert (empty / "report" / "note.html").exists() == (not claims)
        assert installed_files(environment) == files, "a command wrote among the installed files"
    finally:
        for path in files:
            path.chmod(path.stat().st_mode | stat.S_IWUSR)
    call(programs / "python", "-m", "pip", "uninstall", "--yes", "dpfoa", cwd=empty)
    print(f"ok: {source}", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        outside = Path(name)
        subprocess.run([sys.executable, "-m", "build", "--outdir", outside / "dist", ROOT], check=True)
        venv.create(outside / "venv", with_pip=True)
        (wheel,), (sdist,) = outside.glob("dist/*.whl"), outside.glob("dist/*.tar.gz")
        check(str(wheel), outside / "venv", outside / "from-wheel", claims=[])
        # The other two install the same files, so a few claims stand for the whole ledger.
        for label, source in (("sdist", str(sdist)), ("git", f"git+{ROOT.as_uri()}")):
            check(source, outside / "venv", outside / f"from-{label}", claims=["lemma-III.5", "proposition-III.3"])


if __name__ == "__main__":
    main()

"""Install the project outside the checkout, and run its commands from an empty folder.

The wheel is built from the sdist, and must hold every file of the three packages; so must one built from the git URL.
The installed files are made read-only. Since root may write to them anyway, they are also compared before and after.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("dpfoa", "verify", "paper_figures")


def call(*command: str | Path, cwd: Path) -> str:
    """Run a command as a user would, with a cache of its own and none of tox's settings."""
    usual = {name: value for name, value in os.environ.items() if not name.startswith(("NUMBA_", "DPFOA_", "PYTHON"))}
    usual |= {"XDG_CACHE_HOME": str(cwd.parent / "cache"), "PYTHONPYCACHEPREFIX": str(cwd.parent / "cache" / "python")}
    return subprocess.run(command, cwd=cwd, env=usual, check=True, stdout=subprocess.PIPE, text=True).stdout


def require_every_file(wheel: Path) -> None:
    tracked = subprocess.check_output(["git", "ls-files", *PACKAGES, "notebooks"], cwd=ROOT, text=True).splitlines()
    wanted = {f"paper_figures/{name}" if name.startswith("notebooks/") else name for name in tracked}
    with zipfile.ZipFile(wheel) as archive:
        missing = wanted - set(archive.namelist())
    assert not missing, f"{wheel} lacks {sorted(missing)}"


def installed_files(environment: Path) -> dict[Path, int]:
    """Each installed file and folder, with the time of its last change."""
    folders = [folder for name in PACKAGES for folder in environment.glob(f"lib/*/site-packages/{name}")]
    return {path: path.stat().st_mtime_ns for folder in folders for path in (folder, *folder.rglob("*"))}


def run_commands(environment: Path, empty: Path) -> None:
    programs, files = environment / "bin", installed_files(environment)
    modes = {path: path.stat().st_mode for path in files}
    try:
        for path, mode in modes.items():
            path.chmod(mode & ~0o222)
        assert json.loads(call(programs / "dpfoa", "run", "paper", "--json", cwd=empty))["regret"] > 0
        call(programs / "dpfoa-figures", "--out", "report/figures", cwd=empty)
        call(programs / "dpfoa-verify", "lemma-III.5", "proposition-III.3", "--out", "report", cwd=empty)
        assert "Fig. 2" in (empty / "report" / "index.html").read_text(encoding="utf-8")
        assert installed_files(environment) == files, "a command wrote among the installed files"
    finally:
        for path, mode in modes.items():
            path.chmod(mode)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        outside, pip = Path(name), [sys.executable, "-m", "pip", "--quiet"]
        subprocess.run([sys.executable, "-m", "build", "--quiet", "--outdir", outside / "dist", ROOT], check=True)
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", outside / "git", f"git+{ROOT.as_uri()}"], check=True)
        (wheel,), (from_git,) = outside.glob("dist/*.whl"), outside.glob("git/*.whl")
        require_every_file(wheel)
        require_every_file(from_git)
        venv.create(outside / "venv")
        subprocess.run([*pip, "--python", outside / "venv/bin/python", "install", "--no-compile", wheel], check=True)
        if (compiled := ROOT / "build/cache/numba").is_dir():  # used only where the code and the versions are the same
            shutil.copytree(compiled, outside / "cache/dpfoa")
        (outside / "empty").mkdir()
        run_commands(outside / "venv", outside / "empty")
    print("ok: the wheel, the sdist and the git URL")


if __name__ == "__main__":
    main()

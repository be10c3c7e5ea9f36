"""The ``dpfoa-figures`` command."""

import io
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any

import click

from dpfoa import InputError, RunError
from dpfoa.validation.arguments import choice
from paper_figures import parameters, runner, staleness
from verify.experiments import full_scale

_ONLY_BY_NAME = {"grid", "workbench"}
"""One needs an extra of its own, and the other compiles a class and searches for a minute."""


@click.command(
    context_settings={"help_option_names": ["-h", "--help"]}, epilog=f"Notebooks: {', '.join(runner.notebook_names())}."
)
@click.argument("names", metavar="[NOTEBOOK]...", nargs=-1)
@click.option(
    "--out", type=click.Path(file_okay=False, path_type=Path), default="build/figures", help="[default: build/figures]"
)
@click.option("--set", "settings", metavar="NAME=VALUE", multiple=True, help="Override a parameter, such as agents=4.")
@click.option("--notebooks", is_flag=True, help="Execute each NOTEBOOK, or all of them but 'grid' and 'workbench'.")
@click.option("--refresh", is_flag=True, help="In a checkout: also replace the committed notebooks and pictures.")
@click.option("--check", is_flag=True, help="Fail if a committed notebook does not show what today's code prints.")
@click.option("--jobs", type=click.IntRange(min=1), default=1, show_default=True, help="Notebooks to run at once.")
def main(
    names: tuple[str, ...],
    out: Path,
    notebooks: bool,
    refresh: bool,
    jobs: int,
    settings: tuple[str, ...] = (),
    check: bool = False,
) -> None:
    """Draw Figs. 1 and 2 of the paper as PNG and PDF, or execute the notebooks that make every figure."""
    in_jupyter = bool(notebooks or names or refresh or check)
    try:
        if sum(map(bool, (settings, refresh, check))) > 1:
            raise InputError("--set, --refresh and --check go one at a time: a committed notebook has its defaults")
        if refresh and not runner.NOTEBOOKS.with_name("pyproject.toml").exists():
            raise InputError("--refresh works only in a checkout of the project")
        chosen = _with_values(names if in_jupyter else ("paper-figures",), settings)
        if check:
            _check(list(chosen), out)
            return
        if in_jupyter:
            _execute(chosen, out, refresh, jobs)
        else:
            for path, values in chosen.items():
                with redirect_stdout(io.StringIO()):  # what the cells print needs the lesson around it
                    runner.run_as_script(path, out, values)
    except (InputError, OSError) as error:
        raise click.UsageError(str(error)) from None
    except RunError as error:
        raise click.ClickException(str(error)) from None
    click.echo(f"The figures are in {out}")


def _with_values(names: tuple[str, ...], settings: tuple[str, ...]) -> dict[Path, dict[str, Any]]:
    """Each notebook to run, with the values that override its parameters."""
    texts = {}
    for setting in settings:
        key, equals, text = setting.partition("=")
        if not equals:
            raise InputError(f"--set takes NAME=VALUE, such as agents=4, not {setting!r}")
        texts[key.strip()] = text.strip()
    known = runner.notebook_names()
    chosen = [choice("notebook", name, known) for name in names] or sorted(set(known) - _ONLY_BY_NAME)
    paths = [runner.NOTEBOOKS / f"{name}.ipynb" for name in chosen]
    return {path: parameters.read_values(path.stem, runner.read(path), texts) for path in paths}


def _execute(chosen: dict[Path, dict[str, Any]], out: Path, refresh: bool, jobs: int) -> None:
    with ThreadPoolExecutor(jobs) as pool:  # each notebook has a process of its own
        for executed in pool.map(lambda path: runner.execute(path, out, chosen[path]), chosen):
            if refresh:
                runner.refresh(executed)
            click.echo(f"Executed {executed.name}", err=True)


def _check(paths: list[Path], out: Path) -> None:
    if full_scale():
        raise InputError("the committed notebooks are at the quick scale, so --check needs DPFOA_SCALE=quick")
    reasons = {path.stem: staleness.why_stale(runner.read(path), partial(_executed_now, path, out)) for path in paths}
    if stale := {name: reason for name, reason in reasons.items() if reason}:
        lines = [f"{name}.ipynb is stale: {reason}" for name, reason in stale.items()]
        raise RunError("\n".join([*lines, f"If the change is meant, run: dpfoa-figures --refresh {' '.join(stale)}"]))
    click.echo(f"Up to date: {', '.join(reasons)}")


def _executed_now(path: Path, out: Path) -> parameters.Notebook:
    """The copy in ``out``, executed afresh unless today's code has just made it from the same cells."""
    copy = out / path.name
    if not (copy.exists() and staleness.can_stand_for(runner.read(copy), runner.read(path))):
        runner.execute(path, out)
    return runner.read(copy)

"""The ``dpfoa-figures`` command."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import click

from dpfoa import InputError, RunError

_NEEDS_ITS_OWN_EXTRA = {"grid"}


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("names", metavar="[NOTEBOOK]...", nargs=-1)
@click.option(
    "--out", type=click.Path(file_okay=False, path_type=Path), default="build/figures", help="[default: build/figures]"
)
@click.option("--notebooks", is_flag=True, help="Execute each NOTEBOOK, or all of them but 'grid'.")
@click.option("--refresh", is_flag=True, help="In a checkout: also replace the committed notebooks and pictures.")
@click.option("--jobs", type=click.IntRange(min=1), default=1, show_default=True, help="Notebooks to run at once.")
def main(names: tuple[str, ...], out: Path, notebooks: bool, refresh: bool, jobs: int) -> None:
    """Draw Figs. 1 and 2 of the paper as PNG and PDF, or execute the notebooks that make every figure."""
    try:
        out.mkdir(parents=True, exist_ok=True)
        if notebooks or names or refresh:
            _execute(names, out, refresh, jobs)
        else:
            from paper_figures.section_iv.section import section
            from verify.experiments.section_iv import comparison

            section(comparison("after"), comparison("before")).save(out)
    except (InputError, OSError) as error:
        raise click.UsageError(str(error)) from None
    except RunError as error:
        raise click.ClickException(str(error)) from None
    click.echo(f"The figures are in {out}")


def _execute(names: tuple[str, ...], out: Path, refresh: bool, jobs: int) -> None:
    from dpfoa.validation.arguments import choice
    from paper_figures import runner

    known = runner.notebook_names()
    chosen = [choice("notebook", name, known) for name in names] or sorted(set(known) - _NEEDS_ITS_OWN_EXTRA)
    if refresh and not runner.NOTEBOOKS.with_name("pyproject.toml").exists():
        raise InputError("--refresh works only in a checkout of the project")
    with ThreadPoolExecutor(jobs) as pool:  # each notebook has a process of its own
        for executed in pool.map(lambda name: runner.execute(runner.NOTEBOOKS / f"{name}.ipynb", out), chosen):
            if refresh:
                runner.refresh(executed)
            click.echo(f"Executed {executed.name}", err=True)

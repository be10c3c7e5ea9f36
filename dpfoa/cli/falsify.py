"""``dpfoa falsify``."""

from pathlib import Path
from typing import Any

import click

from dpfoa.cli.options import HORIZON, algorithm_options, chosen_method, claim_options
from dpfoa.cli.terminal import print_json, reporting


@click.command()
@algorithm_options
@claim_options
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write a witness's scenario file and plot here.  [default: a new temporary folder]",
)
@click.option("--horizon", type=HORIZON, help="At which a find is confirmed.  [default: 1e7; 1e6 if not compiled]")
@click.option("--effort", type=float, default=1, show_default=True, help="Multiplies the number of problems tried.")
def falsify(
    algorithm: str | None, settings: dict[str, Any], exports: tuple[str, ...], as_json: bool, **search_options: Any
) -> None:
    """Search for a problem that breaks a claimed bound on regret.

    The verdict is violated or survived, and the exit status is 0 for both.
    """
    from dpfoa.falsification import search
    from dpfoa.sweeps.export import require_exportable

    with reporting(mpi=False):
        require_exportable(exports)
        method = chosen_method(algorithm, settings)
        found = search.falsify(method, progress=lambda line: click.echo(line, err=True), **search_options)
    if as_json:
        print_json(found.summary())
    else:
        click.echo(found)
    if exports:
        with reporting(mpi=False):
            found.export(*exports)

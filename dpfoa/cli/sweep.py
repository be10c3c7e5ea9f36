"""``dpfoa sweep``."""

import contextlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

from dpfoa.cli.options import HORIZON, chosen, claim_options, shared_options
from dpfoa.cli.terminal import aligned, counted, figure, print_json, progress_bar, reporting, require_writable
from dpfoa.errors import InputError


def _read_horizons(context: click.Context, option: click.Parameter, listed: str) -> list[int]:
    return sorted({HORIZON.convert(horizon, option, context) for horizon in listed.rstrip(",").split(",")})


@click.command()
@shared_options(seeds=8)
@click.option("--horizons", required=True, metavar="T,T,...", callback=_read_horizons, help="Such as 1e3,1e4,1e5.")
@claim_options
@click.option("--jobs", type=click.IntRange(min=1), help="Number of processes.  [default: one a core]")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Keep each finished run here, so that the sweep can be resumed or extended.",
)
def sweep(
    source: str,
    algorithm: str | None,
    settings: dict[str, Any],
    horizons: list[int],
    seeds: int,
    agents: int | None,
    exports: tuple[str, ...],
    jobs: int | None,
    out: Path | None,
    as_json: bool,
    mpi: bool,
    **sweep_options: Any,
) -> None:
    """Run at several horizons and fit how regret grows.

    SCENARIO is a TOML file, or a built-in name from `dpfoa scenarios`.
    """
    from dpfoa.files.source import about
    from dpfoa.mpi import executor
    from dpfoa.sweeps import runner
    from dpfoa.sweeps.claims import RateClaim
    from dpfoa.sweeps.export import require_exportable

    with reporting(mpi) as speaks:
        if mpi and jobs is not None:
            raise InputError("--jobs does not apply with --mpi, where mpiexec -n sets the number of processes")
        if out is not None and speaks:
            require_writable(out)
        require_exportable(exports if speaks else ())
        RateClaim(sweep_options["claim"], sweep_options["regret"])  # its faults are not the scenario's
        scenario, method = chosen(source, horizons[-1], algorithm, settings, agents)
        with executor() if mpi else contextlib.nullcontext() as pool:
            if not speaks:
                return
            sweep_options |= {"jobs": pool.num_workers if pool else jobs, "executor": pool, "out": out}
            with about(source), progress_bar(sum(horizons) * seeds, shown=True) as advance:
                found = runner.sweep(scenario, horizons, method, seeds=seeds, progress=advance, **sweep_options)
    if found.reused:
        click.echo(f"Took {found.reused:,} of the {len(found.cells):,} runs from {out}", err=True)
    if as_json:
        print_json(found.summary())
    else:
        click.echo(_describe(found.summary()))
    if found.failures:
        lines = ["horizon {horizon:,}, seed {seed}: {message}".format(**failure) for failure in found.failures]
        raise click.ClickException("\n  ".join([f"{counted(len(lines), 'run')} failed:", *lines]))
    if exports:
        with reporting(mpi=False):
            found.export(*exports)


def _describe(summary: dict[str, Any]) -> str:
    regret = "static regret" if summary["regret_kind"] == "static" else "regret"
    columns: dict[str, Iterable[str]] = {
        "horizon": [f"{horizon:,}" for horizon in summary["horizons"]],
        regret: map(figure, summary[regret.replace(" ", "_")]),
        "local slope": (figure(slope, ".3f") for slope in [None, *summary["local_slopes"]]),
        "D_T": map(figure, summary["gradient_variation"]),
        "P": map(figure, summary["path_length"]),
        "regret / bound": (figure(ratio, ".4g") for ratio in summary["ratio_to_bound"]),
    }
    interval = summary["exponent_interval"]
    spread = "  (95% interval {:.3f} to {:.3f}, for the seeds' noise only)".format(*interval) if interval else ""
    lines = [
        f"{summary['algorithm']} on {summary['scenario']}: {counted(len(summary['seeds']), 'seed')}",
        aligned([list(columns), *zip(*columns.values(), strict=True)]),
        f"Exponent of {regret}: {figure(summary['exponent'], '.3f')}{spread}",
        f"Last local slope: {figure(summary['last_local_slope'], '.3f')}",
        f"Against the bound {summary['claim']}: {summary['conclusion']} ({summary['reason']})",
        *(f"Note on {note}" for note in summary["notes"]),
    ]
    return "\n".join(lines)

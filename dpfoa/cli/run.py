"""``dpfoa run``."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dpfoa.cli.options import HORIZON, chosen, shared_options
from dpfoa.cli.terminal import aligned, counted, figure, print_json, progress_bar, reporting, require_writable, vector
from dpfoa.errors import InputError

if TYPE_CHECKING:
    from dpfoa.simulation.result import Result

PLOT_NAME = "result.png"


@click.command()
@shared_options(seeds=1)
@click.option("--horizon", type=HORIZON, help="Rounds, such as 1e6.  [default: the scenario's]")
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), help="Save the result and a plot here.")
@click.option("--record", type=HORIZON, metavar="K", help="Save every K-th round's inputs and outputs too.")
@click.option("--overwrite", is_flag=True, help="Replace a result that is already in the --out folder.")
def run(
    source: str,
    algorithm: str | None,
    settings: dict[str, Any],
    agents: int | None,
    horizon: int | None,
    out: Path | None,
    record: int | None,
    overwrite: bool,
    as_json: bool,
    mpi: bool,
    **run_options: Any,
) -> None:
    """Run one algorithm and report its regret.

    SCENARIO is a TOML file, or a built-in name from `dpfoa scenarios`.
    """
    from dpfoa.files.source import about

    with reporting(mpi) as speaks:
        if out is None and record:
            raise InputError("--record needs --out, where the rounds are saved")
        if out is not None and speaks:
            _require_room(out, overwrite)
        scenario, method = chosen(source, horizon, algorithm, settings, agents)
        runner = import_module("dpfoa.mpi" if mpi else "dpfoa.simulation.run").run
        with about(source), progress_bar(scenario.horizon, speaks) as advance:
            result = runner(scenario, method, record=record or 0, progress=advance, **run_options)
    if result is None:
        return
    # The figures are printed first, so that a full disk does not lose them.
    if as_json:
        print_json(result.summary())
    else:
        click.echo(_describe(result.summary()))
    if out is not None:
        with reporting(mpi=False):
            _save(result, out, overwrite)


def _require_room(folder: Path, overwrite: bool) -> None:
    from dpfoa.simulation.result import FILE_NAME

    require_writable(folder)
    for path in (folder / FILE_NAME, folder / PLOT_NAME):
        if path.exists() and not overwrite:
            raise InputError(f"{path} already exists: choose another --out, or add --overwrite")


def _save(result: "Result", folder: Path, overwrite: bool) -> None:
    from dpfoa.simulation.plot import plot_result

    saved = result.save(folder, overwrite)
    try:
        plot_result(result).savefig(folder / PLOT_NAME, dpi=150)
    except OSError as error:
        raise InputError(f"{folder / PLOT_NAME}: cannot be written: {error.strerror}") from None
    click.echo(f"Saved {saved} and {folder / PLOT_NAME}", err=True)


def _describe(summary: dict[str, Any]) -> str:
    sizes = (summary["agents"], "agent"), (summary["horizon"], "round"), (len(summary["seeds"]), "seed")
    heading = f"{summary['algorithm']} on {summary['scenario']}: {', '.join(counted(*size) for size in sizes)}"
    rows = [("options", ", ".join(f"{key}={value}" for key, value in summary["options"].items()))]
    if (regret := summary["regret"]) is None:
        rows.append(("regret", "unknown, as the optimum cannot be computed for this scenario"))
    else:
        rows += [
            (
                "dynamic regret, worst agent",
                f"{figure(regret)}  ({figure(regret / summary['horizon'], '.4g')} a round)",
            ),
            ("static regret, worst agent", figure(summary["static_regret"])),
            ("regret of holding the start", figure(summary["regret_if_idle"])),
            ("gradient variation D_T", figure(summary["gradient_variation"])),
            ("path length P of the optimum", figure(summary["path_length"])),
        ]
    rows += [
        ("mean cost of an agent", figure(summary["mean_cost"])),
        ("final iterate w_T", vector(summary["final_iterate"])),
        ("final optimum u_T*", summary["final_optimum"] and vector(summary["final_optimum"])),
        ("inputs outside the set", figure(summary["infeasible_inputs"], ",")),
        ("excess over the limits, worst agent", "" if summary["violation"] is None else figure(summary["violation"])),
        ("rounds with a message", figure(summary["exchanges"], ",")),
    ]
    return f"{heading}\n{aligned([row for row in rows if row[1]])}"

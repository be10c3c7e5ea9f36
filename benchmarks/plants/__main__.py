"""python -m benchmarks.plants [PART ...] prints the tables of docs/findings/controllers.md."""

import functools

import click

from benchmarks.plants import late, overhead, race, scoring, soak

PARTS = {
    **{name: functools.partial(scoring.report, name) for name in ("eleven", "weaknesses", "unseen")},
    "late": late.report,
    "soak": soak.report,
    "race": race.report,
    "overhead": overhead.report,
}


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
def main(parts: tuple[str, ...]) -> None:
    """Set model descent against outside optimisers and tuned rivals: these PARTS, or all."""
    for part in parts or PARTS:
        print(f"\n## {part}\n")
        PARTS[part]()


if __name__ == "__main__":
    main()

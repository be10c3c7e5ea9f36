"""``python -m verify.proofs``: compile the proofs while you work on them."""

from pathlib import Path

import click

from verify.proofs import build


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("files", metavar="[FILE]...", nargs=-1)
@click.option("--folder", type=click.Path(file_okay=False, path_type=Path), default="build/coq", show_default=True)
@click.option("--jobs", type=click.IntRange(min=1), default=build.JOBS, show_default=True, help="Number of processes.")
def main(files: tuple[str, ...], folder: Path, jobs: int) -> None:
    """Compile each FILE (such as Library/Sums.v), or all, in a folder where only what has changed is compiled again."""
    sources = build.sources()
    if unknown := [file for file in files if file not in sources]:
        raise click.UsageError(f"{build.ROOT} has no file {unknown[0]}")
    try:
        results = build.Build(sources, folder).compile(files or sources, jobs)
    except build.CoqMissingError as error:
        raise click.UsageError(str(error)) from None
    for output in dict.fromkeys(result.output for result in results.values() if result.output):
        click.echo(output)
    if not all(result.accepted for result in results.values()):
        raise SystemExit(1)
    click.echo(f"Coq accepts {len(results)} files.")


if __name__ == "__main__":
    main()

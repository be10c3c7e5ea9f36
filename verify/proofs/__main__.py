"""``python -m verify.proofs``: compile the proofs while you work on them."""

from pathlib import Path

import click

from verify.proofs import build, pins


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("files", metavar="[FILE]...", nargs=-1)
@click.option("--folder", type=click.Path(file_okay=False, path_type=Path), default="build/coq", show_default=True)
@click.option("--jobs", type=click.IntRange(min=1), default=build.JOBS, show_default=True, help="Number of processes.")
@click.option("--pin", is_flag=True, help="Compile nothing, and accept each trusted FILE, or all, as it now reads.")
def main(files: tuple[str, ...], folder: Path, jobs: int, pin: bool) -> None:
    """Compile each FILE (such as Library/Sums.v), or all, in a folder where only what has changed is compiled again.

    To make a claim formal:

    1. Under Statements/, write `Definition NAME_statement` after a comment that starts `Claim ID.`, followed by
    `In a special case:` if it is one. Call the horizon T. A claim may have several statements.

    2. Put `Theorem NAME` under Proofs/, `Example NAME_instance` under Instances/, and any new quantity in
    dictionary.toml.

    3. Read your change to the trusted files, then accept it with --pin.
    """
    sources = build.sources()
    if pin:
        return _pin(files, sources)
    if unknown := [file for file in files if file not in sources]:
        raise click.UsageError(f"{build.ROOT} has no file {unknown[0]}")
    try:
        results = build.Build(sources, folder).compile(files or sources, jobs)
    except build.CoqMissingError as error:
        raise click.UsageError(str(error)) from None
    for text in dict.fromkeys(text for each in results.values() for text in (each.warnings, each.output) if text):
        click.echo(text)
    if not all(result.accepted for result in results.values()):
        raise SystemExit(1)
    click.echo(f"Coq accepts {len(results)} files.")


def _pin(files: tuple[str, ...], sources: dict[str, str]) -> None:
    changed = pins.faults(sources)
    if unknown := set(files) - changed.keys() - pins.digests(sources).keys():
        raise click.UsageError(f"{min(unknown)} is not a trusted file of {build.ROOT}")
    chosen = [file for file in changed if file in files or not files]
    pins.pin(chosen, sources)
    click.echo("\n".join(f"Pinned {file}." for file in chosen) or "Nothing has changed.")


if __name__ == "__main__":
    main()

"""``python -m verify.mutants``: plant errors one at a time, and say which the ledger notices."""

import tempfile
import tomllib
from collections import Counter
from functools import cache
from pathlib import Path

import click

from verify.mutants.rules import Kind, drawn, every_mutant, kinds
from verify.mutants.trial import check_copy, copy_source, try_kind, try_mutant

COUNT = 96
SURVIVORS = Path(__file__).with_name("survivors.toml")


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.option("--sample", type=click.IntRange(min=1), default=COUNT, show_default=True, help="How many to plant.")
@click.option("--seed", type=click.IntRange(min=0), default=0, show_default=True, help="Draws other errors.")
@click.option("--only", default="", metavar="TEXT", help="Of those drawn, plant the ones whose line has this text.")
@click.option("--list", "list_only", is_flag=True, help="List the errors drawn, and plant none.")
@click.option("--kinds", "listed", is_flag=True, help="Plant the kinds of error in kinds.toml, and none by rule.")
def main(sample: int, seed: int, only: str, list_only: bool, listed: bool = False) -> None:
    """Plant errors by rule in a copy of the source, and check the ledger against each.

    The exit status is 1 if one survives that survivors.toml does not explain, or if the ledger fails with none planted.
    """
    if listed:
        return _plant([kind for kind in kinds() if only in kind.name], list_only)
    possible, explained = every_mutant(), tomllib.loads(SURVIVORS.read_text(encoding="utf-8"))
    mutants = [mutant for mutant in drawn(possible, sample, seed) if only in str(mutant)]
    if not mutants:
        raise click.UsageError(f"no error drawn has {only!r} in its line; --list shows them")
    if list_only:
        click.echo("\n".join(map(str, mutants)))
        return
    counts = Counter[str]()
    with tempfile.TemporaryDirectory() as folder:
        copy = copy_source(Path(folder))
        control = cache(lambda claim: check_copy(copy, [claim] if claim else []))
        for mutant in mutants:
            if failure := try_mutant(copy, mutant):
                if fault := control(failure.claim):
                    raise click.ClickException(
                        f"with no error planted, {fault.claim or 'the import'} fails: {fault.reason}"
                    )
                fate = "noticed by a crash" if failure.crashed else "noticed"
                why = f"{failure.claim or 'on import'}: {failure.reason}"
            else:
                fate = "survived, explained" if str(mutant) in explained else "SURVIVED"
                why = explained.get(str(mutant), "not explained")
            counts[fate] += 1
            click.echo(f"{fate} [{mutant.area}, {mutant.rule}] {mutant}\n    {why}")
    click.echo(f"\nOf {len(mutants)} errors, drawn from {len(possible):,}:")
    click.echo("\n".join(f"{count:4} {fate}" for fate, count in sorted(counts.items())))
    if counts["SURVIVED"]:
        raise click.ClickException(
            f"strengthen the ledger or, if a survivor makes nothing false, explain it in {SURVIVORS.name}"
        )


def _plant(listed: list[Kind], list_only: bool) -> None:
    """Each kind names the very check that must fail, so it needs no run without the error."""
    if not listed:
        raise click.UsageError("no kind of error has that text in its name; --list shows them")
    if list_only:
        return click.echo("\n".join(kind.name for kind in listed))
    missed = []
    with tempfile.TemporaryDirectory() as folder:
        copy = copy_source(Path(folder))
        for kind in listed:
            failure = try_kind(copy, kind)
            if failure == (kind.claim, kind.fails, False):
                click.echo(f"noticed: {kind.name}\n    {kind.claim}: {kind.fails}")
            else:
                click.echo(f"MISSED: {kind.name}\n    {failure or 'nothing failed'}")
                missed.append(kind.name)
    if missed:
        raise click.ClickException(f"{len(missed)} of {len(listed)} kinds were not noticed by their check")


if __name__ == "__main__":
    main()

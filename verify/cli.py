"""The ``dpfoa-verify`` command."""

import json
import sys
import tempfile
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import click
from tqdm import tqdm

from dpfoa import InputError, RunError
from dpfoa.cli.options import Count, chosen_method, read_settings


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("names", metavar="[CLAIM]...", nargs=-1)
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), help="Write the report into this folder.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")
@click.option("--seed", type=click.IntRange(0, 2**32 - 1), default=0, show_default=True, help="Seed of all sampling.")
@click.option("--jobs", type=click.IntRange(min=1), default=1, show_default=True, help="Number of processes.")
@click.option("--list", "list_only", is_flag=True, help="List the claims and their published verdicts; check none.")
@click.option("--coq", is_flag=True, help="Recheck the formal claims' proofs with Coq, which must be installed.")
@click.option("--coq-if-installed", is_flag=True, help="The same if Coq is installed, and nothing if it is not.")
@click.option("--coqchk", is_flag=True, help="As --coq, and have Coq's separate checker go over the proofs too.")
@click.option("--algorithm", metavar="NAME", help="Check the lemmas on runs of it; give your own as file.py:Class.")
@click.option("--set", "settings", metavar="KEY=VALUE", multiple=True, callback=read_settings, help="An option of it.")
@click.option("--horizon", type=Count(10**6, least=1000), help="Its longest run.  [default: 1e5]")
def main(
    names: tuple[str, ...],
    out: Path | None,
    as_json: bool,
    seed: int,
    jobs: int,
    list_only: bool,
    coq: bool = False,
    coq_if_installed: bool = False,
    coqchk: bool = False,
    algorithm: str | None = None,
    settings: dict[str, Any] | None = None,
    horizon: int | None = None,
) -> None:
    """Check the paper's claims: all of them, or each CLAIM (such as lemma-III.5) with its evidence.

    The exit status is 0 if every computed verdict is the published one, 1 if one differs, a check crashes or Coq
    finds a fault, and 2 for bad input or if Coq is wanted and missing. A refuted claim is a finding, not a failure.
    So is a formula that --algorithm violates.
    """
    if algorithm is not None:
        if names or out or list_only or coq or coq_if_installed or coqchk or jobs > 1:
            raise click.UsageError("--algorithm can be used only with --set, --horizon, --seed and --json")
        return _lemmas(algorithm, settings or {}, horizon or 100_000, seed, as_json)
    if settings or horizon:
        raise click.UsageError("--set and --horizon belong to --algorithm")

    from verify import ledger
    from verify.proofs import recheck
    from verify.report import text

    try:
        ids = ledger.select(names)
    except InputError as error:
        raise click.UsageError(str(error)) from None
    if list_only:
        if out or as_json or coq or coq_if_installed or coqchk:
            raise click.UsageError("--list checks nothing, so it cannot be used with --out or --json, or with Coq")
        click.echo(text.listing([ledger.entries()[name].claim for name in ids]))
        return
    if out:
        _require_writable(out)
    why_not = (
        _why_not_coq(coqchk, required=coq or coqchk) if coq or coqchk or coq_if_installed else recheck.NOT_RECHECKED
    )

    with redirect_stdout(sys.stderr):
        checked = ledger.check_all(ids, seed, jobs)
        outcomes = list(tqdm(checked, total=len(ids), unit="claim", leave=False, disable=None))
        found = None
        if not why_not:
            claims = [outcome.claim for outcome in outcomes]
            found = recheck.recheck(claims, everything=not names, coqchk=coqchk)
        outcomes = [recheck.with_formal(outcome, found) for outcome in outcomes]
        if out:
            from verify.report import write_report

            write_report(outcomes, out, seed)

    if as_json:
        by_coq = found and {"version": found.version, "coqchk": found.coqchk, "passed": found.passed}
        claimed = [outcome.to_json() for outcome in outcomes]
        click.echo(json.dumps({"format": 1, "seed": seed, "claims": claimed, "coq": by_coq}))
    else:
        accounts = [text.account(outcome) for outcome in outcomes if names or not outcome.agrees]
        click.echo("\n\n".join([*accounts, text.table(outcomes)]))
    if found or any(outcome.formal for outcome in outcomes):
        click.echo(f"\n{found or why_not}", err=as_json)
    if out:
        click.echo(f"\nThe report is {out / 'index.html'}", err=as_json)
    if found and not found.passed:
        raise click.ClickException("Coq found a fault in the proofs")
    if differing := [outcome.claim.id for outcome in outcomes if not outcome.agrees]:
        raise click.ClickException(f"the computed verdict is not the published one for {', '.join(differing)}")


def _lemmas(algorithm: str, settings: dict[str, Any], horizon: int, seed: int, as_json: bool) -> None:
    from verify import lemmas, record
    from verify.report.plain import as_text

    try:
        with redirect_stdout(sys.stderr):
            runs = record(chosen_method(algorithm, settings), horizon=horizon, seed=seed)
    except InputError as error:
        raise click.UsageError(str(error)) from None
    except RunError as error:
        raise click.ClickException(str(error)) from None
    found = lemmas(runs)
    if not as_json:
        return click.echo(as_text(repr(found)))
    header = {"format": 1, "seed": seed, "algorithm": runs.algorithm, "horizon": horizon, "changed": found.changed}
    findings = {name: finding.to_json() for name, finding in found.findings.items()}
    click.echo(json.dumps(header | {"lemmas": found, "findings": findings}))


def _why_not_coq(coqchk: bool, required: bool) -> str:
    """Return why Coq cannot recheck the proofs, or nothing if it can. If it is required, fail before the checks."""
    from verify.proofs import prover

    try:
        prover.version(coqchk)
    except prover.CoqMissingError as error:
        if required:
            raise click.UsageError(str(error)) from None
        return f"The proofs were not rechecked on this machine: {error}"
    return ""


def _require_writable(folder: Path) -> None:
    """Fail before the checks, not minutes later."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise click.UsageError(f"cannot write to {folder}: {error.strerror}") from None

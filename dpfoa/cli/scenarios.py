"""``dpfoa scenarios``."""

import click

from dpfoa.cli.terminal import aligned


@click.command()
def scenarios() -> None:
    """List the built-in scenarios."""
    from dpfoa.problem.catalogue import NAMES

    click.echo(aligned(list(NAMES.items())))

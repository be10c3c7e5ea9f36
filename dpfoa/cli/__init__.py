"""The ``dpfoa`` command. The library is imported inside the commands, so that ``--help`` answers at once."""

import click

from dpfoa.cli.falsify import falsify
from dpfoa.cli.run import run
from dpfoa.cli.scenarios import scenarios
from dpfoa.cli.sweep import sweep


@click.group(commands=[run, sweep, falsify, scenarios], context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="dpfoa")
def main() -> None:
    """Run distributed bandit feedback optimisation on a scenario, and measure its regret.

    Start with: dpfoa run paper

    The exit status is 0 when done, 1 if a run failed, and 2 for bad input.
    """

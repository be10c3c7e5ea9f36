"""The arguments that the commands share."""

import importlib
import sys
import tomllib
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dpfoa.errors import InputError
from dpfoa.methods import ALGORITHMS, Method
from dpfoa.validation import limits

if TYPE_CHECKING:
    from dpfoa.problem.scenario import Scenario

Decorator = Callable[[Callable[..., None]], Callable[..., None]]


class Count(click.ParamType):
    """A whole number, which may be written ``1e6``."""

    name = "integer"

    def __init__(self, most: int, least: int = 1) -> None:
        self.least, self.most = least, most

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        try:
            number = Decimal(value)
            if number > self.most:
                self.fail(f"{value} is past the limit of {self.most:,}", param, ctx)
            if number >= self.least and number == number.to_integral_value():
                return int(number)
        except ArithmeticError:
            pass
        self.fail(f"{value!r} is not a whole number of at least {self.least}", param, ctx)


HORIZON = Count(limits.HORIZON)


def read_settings(_context: click.Context, _option: click.Parameter, settings: tuple[str, ...]) -> dict[str, Any]:
    """The options that ``--set KEY=VALUE`` gives, as a callback of click."""
    options = {}
    for setting in settings:
        key, _, value = (part.strip() for part in setting.partition("="))
        if not key or not value:
            raise click.BadParameter(f"{setting!r} is not of the form KEY=VALUE")
        options[key] = _read_value(value)
    return options


def _read_value(text: str) -> Any:
    """A number, a list or a truth value as TOML writes them, or ``.5`` and ``True``; anything else is a word."""
    try:
        return tomllib.loads(f"value = {text.lower() if text.isalpha() else text}")["value"]
    except tomllib.TOMLDecodeError:
        try:
            return float(text)
        except ValueError:
            return text


def _together(*decorators: Decorator) -> Decorator:
    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


algorithm_options = _together(
    click.option(
        "--algorithm",
        metavar="NAME",
        help=f"One of {', '.join(ALGORITHMS)}; or your own class, as module:Class.  "
        "[default: a scenario file's, else dpfoa]",
    ),
    click.option(
        "--set",
        "settings",
        metavar="KEY=VALUE",
        multiple=True,
        callback=read_settings,
        help="An option of the algorithm, such as delta=0.1 or delta=T**-0.2. May be repeated.",
    ),
    click.option("--seed", type=Count(2**63 - 1, least=0), default=0, show_default=True, help="The first seed."),
    click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else."),
)

claim_options = _together(
    click.option(
        "--claim",
        metavar="FORMULA",
        help="A bound on regret, up to a constant, in T, P, D_T, n and p.  [default: Theorem III.1's]",
    ),
    click.option("--regret", metavar="KIND", default="dynamic", show_default=True, help="dynamic or static."),
    click.option(
        "--export",
        "exports",
        metavar="FILE",
        multiple=True,
        help="Write the figure (.pdf, .png) or the table (.tex, .csv). May be repeated.",
    ),
)


def shared_options(seeds: int) -> Decorator:
    """Add SCENARIO and the options of ``run`` and ``sweep`` to a command that has ``seeds`` seeds by default."""
    return _together(
        click.argument("source", metavar="SCENARIO"),
        algorithm_options,
        click.option("--seeds", type=Count(limits.SEEDS), default=seeds, show_default=True, help="Runs to average."),
        click.option("--agents", type=Count(limits.AGENTS), help="Their number.  [default: the scenario's]"),
        click.option(
            "--optimum",
            metavar="SOLVER",
            default="auto",
            show_default=True,
            help="What finds each round's optimum: cvxpy, certified (compiled, and audited by cvxpy), or auto.",
        ),
        click.option("--mpi", is_flag=True, help="Spread the work over the ranks that mpiexec started."),
    )


def chosen(
    source: str, horizon: int | None, algorithm: str | None, settings: dict[str, Any], agents: int | None = None
) -> "tuple[Scenario, Method]":
    """The scenario and the algorithm."""
    from dpfoa.files.scenario.load import read_scenario

    scenario, from_file = read_scenario(source, horizon, agents)
    return scenario, chosen_method(algorithm, settings, from_file)


def chosen_method(algorithm: str | None, settings: dict[str, Any], from_file: Method | None = None) -> Method:
    """What ``--algorithm`` and ``--set`` name. A file's options hold only for the algorithm that the file names."""
    from_file = from_file or Method("dpfoa")
    if algorithm is not None and ":" in algorithm:
        return Method(_own_class(algorithm), **settings)
    name = from_file.name if algorithm is None else algorithm.lower()
    return Method(name, **(from_file.options if name == from_file.name else {}) | settings)


def _own_class(reference: str) -> type:
    """The class that ``module:Class`` or ``path/to/file.py:Class`` names. The current folder is searched first.

    Only the command line can name one: a scenario file never runs code.
    """
    place, _, name = reference.rpartition(":")
    folder, module = (Path(place).parent, Path(place).stem) if place.endswith(".py") else (Path(), place)
    if not module or not name:
        raise InputError(f"--algorithm {reference}: write it as module:Class")
    if place.endswith(".py") and not Path(place).is_file():
        raise InputError(f"--algorithm {reference}: there is no file {place}")
    sys.path.insert(0, str(folder.resolve()))
    try:
        found: Any = importlib.import_module(module)
    except Exception as error:  # the user's own code may raise anything
        raise InputError(f"--algorithm {reference}: cannot import {module}: {type(error).__name__}: {error}") from None
    origin = getattr(found, "__file__", None) or module
    for attribute in name.split("."):
        found = getattr(found, attribute, None)
    if not isinstance(found, type):
        raise InputError(f"--algorithm {reference}: {origin} has no class {name}")
    return found

"""Scenarios from TOML files. An error names the file, the key and the cause."""

import re
import tomllib
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainValidator, ValidationError

from dpfoa.errors import InputError
from dpfoa.files.labels import Axes
from dpfoa.files.scenario.costs import CostSection, Sizes, cost_section
from dpfoa.files.scenario.system import DomainSection, NetworkSection, PlantSection, domain_section
from dpfoa.files.scenario.values import Bounds, Real, Section, Whole, Word, load_vector
from dpfoa.files.source import about, read_text
from dpfoa.files.variables import holds_variables
from dpfoa.methods import Method
from dpfoa.problem.catalogue import NAMES, builtin_scenario
from dpfoa.problem.output_limits import Limits
from dpfoa.problem.plants.base import Measurement
from dpfoa.problem.plants.linear import LinearPlant
from dpfoa.problem.scenario import Scenario
from dpfoa.validation import limits
from dpfoa.validation.arguments import whole

FORMAT = 1


class MeasurementSection(Section):
    timing: Word = Measurement.timing
    hold: Whole = Measurement.hold
    output_noise: Real = Measurement.output_noise
    cost_noise: Real = Measurement.cost_noise


class LimitsSection(Section):
    output_lower: Bounds = None
    output_upper: Bounds = None

    def build(self, sizes: Sizes) -> Limits:
        given = {key: load_vector(key, value, sizes.outputs, sizes.axis("outputs")) for key, value in self}
        output_limits = Limits(**given)
        output_limits.rows(sizes.outputs)
        return output_limits


class Document(Section):
    """The whole file."""

    format: Whole = FORMAT
    name: str | None = None
    horizon: Whole = Scenario.horizon
    instance: Whole = Scenario.instance
    network: NetworkSection
    domain: Annotated[DomainSection, PlainValidator(domain_section)]
    plant: Annotated[list[PlantSection], BeforeValidator(lambda one: [one] if isinstance(one, dict) else one)] = []  # noqa: RUF012
    cost: Annotated[CostSection, PlainValidator(cost_section)]
    measurement: MeasurementSection | None = None
    limits: LimitsSection | None = None
    algorithm: dict[str, Any] | None = None


def load_scenario(source: str | Path) -> Scenario:
    """The built-in scenario of this name, or the one in this TOML file.

    Args:
        source: The name of a built-in scenario, or the path of a scenario file.
    """
    return read_scenario(source)[0]


def read_scenario(
    source: str | Path, horizon: int | None = None, agents: int | None = None
) -> tuple[Scenario, Method | None]:
    """A scenario, and the algorithm that its file asks for, if any. ``horizon`` and ``agents`` replace its own."""
    path = Path(source)
    if isinstance(source, str) and (source.lower() in NAMES or _is_misspelt_name(source)):
        return builtin_scenario(source.lower(), agents).over(horizon), None
    with about(path):
        if holds_variables(path):
            raise InputError(f'this is no scenario: write a TOML file that has file = "{path.name}" under [[plant]]')
        document = _validate(_parse(read_text(path).content), path.parent)
        if agents is not None:
            document = document.model_copy(update={"network": document.network.model_copy(update={"agents": agents})})
        method = None if document.algorithm is None else _method(**document.algorithm)
        return _scenario(document, document.name or path.stem, horizon), method


def parse_scenario(text: str) -> Scenario:
    """The scenario that a file of this text would hold."""
    document = _validate(_parse(text), Path())
    return _scenario(document, document.name or "", None)


def _is_misspelt_name(source: str) -> bool:
    return bool(re.fullmatch(r"[\w-]{0,100}", source)) and not any(Path().glob(f"{source}*"))


def _parse(text: str) -> dict[str, Any]:
    try:
        # No-break spaces come with text copied from a web page.
        return tomllib.loads(re.sub("\u00a0(?=[\u00a0 ]*=)|(?<==)\u00a0", " ", text))
    except RecursionError:
        raise InputError("this is not valid TOML: its brackets nest too deeply") from None
    except ValueError as error:
        found = re.search(r"at line (\d+)", str(error))
        line = ": " + text.split("\n")[int(found[1]) - 1].strip()[:80] if found else ""
        raise InputError(f"this is not valid TOML: {error}{line}") from None


def _validate(table: dict[str, Any], folder: Path) -> Document:
    version = whole("format", table.get("format", FORMAT))
    if version != FORMAT:
        raise InputError(f"format is {version}, and this release reads format {FORMAT}")
    try:
        return Document.model_validate(table, context={"folder": folder})
    except ValidationError as failure:
        error = failure.errors()[0]
    key = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in error["loc"])[1:]
    if error["type"] == "missing":
        raise InputError(f"{key} is missing")
    if error["type"] == "value_error":
        cause = str(error["ctx"]["error"])
    else:
        cause = f"{error['msg'].replace('Input should', 'this must')}, not {repr(error['input'])[:60]}"
    raise InputError(f"{key}: {cause}" if key else cause)


def _method(name: Any = "dpfoa", **options: Any) -> Method:
    with about("algorithm"):
        if re.search("[:./]", str(name)):
            raise InputError(
                f"a scenario file never runs code, so it cannot name {name!r}: "
                "give your own class on the command line, as --algorithm module:Class"
            )
        return Method(str(name).strip().lower(), **options)


def _scenario(document: Document, name: str, horizon: int | None) -> Scenario:
    horizon = whole("horizon", document.horizon if horizon is None else horizon, most=limits.HORIZON)
    with about("measurement"):
        measurement = Measurement(**dict(document.measurement or ()))
    axes = Axes()
    with about("domain"):
        domain = document.domain.build(axes.inputs)
    plants = _plants(document.plant, domain.dim, axes)
    sizes = Sizes(domain.dim, plants[0].outputs if plants else domain.dim, horizon, axes)
    axes.outputs = axes.outputs if plants else axes.inputs
    with about("cost"):
        cost = document.cost.build(sizes)
    with about("limits"):
        bounds = None if document.limits is None else document.limits.build(sizes)
    with about("network"):
        network = document.network.build()
    instance, link_loss = document.instance, document.network.link_loss
    return Scenario(network, domain, plants or None, cost, measurement, horizon, instance, link_loss, name, bounds)


def _plants(sections: list[PlantSection], inputs: int, axes: Axes) -> list[LinearPlant]:
    plants: list[LinearPlant] = []
    for number, section in enumerate(sections, 1):
        with about(f"plant[{number}]"):
            plants.append(section.build(inputs, axes))
            if plants[-1].outputs != plants[0].outputs:
                raise InputError(f"C gives {plants[-1].outputs} outputs, but the first plant has {plants[0].outputs}")
    return plants

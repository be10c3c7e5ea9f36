"""The table ``[cost]`` of a scenario file, and the signals in it."""

from abc import abstractmethod
from typing import Annotated, Any, NamedTuple

from pydantic import PlainValidator, StrictInt, TypeAdapter, ValidationInfo

from dpfoa.errors import InputError
from dpfoa.files.labels import Axes
from dpfoa.files.scenario.values import DataFile, Numbers, Real, Section, Word, by_kind, keyword, load_vector
from dpfoa.files.series import series_along
from dpfoa.files.source import about
from dpfoa.problem.costs.agents import AgentCosts
from dpfoa.problem.costs.builtin import AbsoluteCost, BuiltinCost, LinearCost, TrackingCost
from dpfoa.problem.signals import Circle, Signal, Switch, Table, Wave, as_signal
from dpfoa.validation.arguments import array, number
from dpfoa.validation.labels import Axis


class Sizes(NamedTuple):
    """What a cost's signals must fit."""

    inputs: int
    outputs: int
    horizon: int
    axes: Axes | None = None

    def axis(self, side: str) -> Axis:
        """The names of the ``inputs`` or the ``outputs``, as far as other files have given them."""
        return getattr(self.axes or Axes(), side)


class SeriesFile(DataFile):
    columns: list[StrictInt | str] | None = None
    order: Word | None = None


class SwitchSection(Section):
    kind: Word
    before: Numbers
    after: Numbers
    at: Real = 0.5


class CircleSection(Section):
    kind: Word
    radius: Real
    turns: Real = 1.0


class WaveSection(Section):
    kind: Word
    amplitude: Numbers
    frequency: Real
    power: Real = 0.0
    centre: Numbers = None


def _signal_value(value: Any, info: ValidationInfo) -> Any:
    if isinstance(value, dict) and value.keys().isdisjoint(SeriesFile.model_fields):
        return by_kind({"switch": SwitchSection, "circle": CircleSection, "wave": WaveSection}, value, info)
    if isinstance(value, str | dict):
        return keyword(value, "paper") or SeriesFile.of(value, info)
    return array(str(info.field_name), value)


def _weight(value: Any, info: ValidationInfo) -> float | str:
    return keyword(value, "uniform") or number(str(info.field_name), value, zero=True)


SignalValue = Annotated[Any, PlainValidator(_signal_value)]
Weight = Annotated[Any, PlainValidator(_weight)]


def _signal(key: str, value: Any, width: int, horizon: int, axis: Axis) -> Signal:
    signal: Signal
    with about(key):
        if isinstance(value, SwitchSection):
            before, after = (load_vector(side, getattr(value, side), axis=axis) for side in ("before", "after"))
            signal = Switch(before, after, value.at)
        elif isinstance(value, CircleSection):
            signal = Circle(value.radius, value.turns)
        elif isinstance(value, WaveSection):
            amplitude, centre = (load_vector(part, getattr(value, part), axis=axis) for part in ("amplitude", "centre"))
            signal = Wave(amplitude, value.frequency, value.power, centre)
        elif isinstance(value, SeriesFile):
            signal = Table(series_along(axis, **value.given(), width=width))
        else:
            signal = Table(value) if getattr(value, "ndim", 0) > 1 else as_signal(key, value)
        if isinstance(signal, Table) and len(signal.rows) < horizon:
            source = value.path if isinstance(value, SeriesFile) else "it"
            raise InputError(f"{source} has {len(signal.rows):,} rows, too few for a horizon of {horizon:,}")
    return signal


class CostSection(Section):
    kind: Word
    weight: Any = 1.0

    @abstractmethod
    def build(self, sizes: Sizes) -> BuiltinCost: ...


class TrackingSection(CostSection):
    input_weight: Weight
    output_weight: Weight
    target: SignalValue

    def build(self, sizes: Sizes) -> BuiltinCost:
        target = _signal("target", self.target, sizes.outputs, sizes.horizon, sizes.axis("outputs"))
        return TrackingCost(self.input_weight, self.output_weight, target)


class LinearSection(CostSection):
    slope: SignalValue
    output_slope: Numbers = None

    def build(self, sizes: Sizes) -> BuiltinCost:
        slope = _signal("slope", self.slope, sizes.inputs, sizes.horizon, sizes.axis("inputs"))
        return LinearCost(slope, load_vector("output_slope", self.output_slope, sizes.outputs, sizes.axis("outputs")))


class AbsoluteSection(CostSection):
    point: Numbers

    def build(self, sizes: Sizes) -> BuiltinCost:
        return AbsoluteCost(load_vector("point", self.point, sizes.inputs, sizes.axis("inputs")))


class DealtSection(CostSection):
    """The tables ``[[cost]]``, or one table that has a weight."""

    tables: list[CostSection]

    def build(self, sizes: Sizes) -> BuiltinCost:
        costs = []
        for place, table in enumerate(self.tables, 1):
            with about(f"table {place}"):
                costs.append(table.build(sizes))
        return AgentCosts(costs, [table.weight for table in self.tables])


def _one_cost(table: Any, info: ValidationInfo) -> Any:
    return by_kind({"tracking": TrackingSection, "linear": LinearSection, "absolute": AbsoluteSection}, table, info)


def cost_section(table: Any, info: ValidationInfo) -> Section:
    """The table ``[cost]`` as the class for its kind, or the tables ``[[cost]]``."""
    if isinstance(table, list):
        reader = TypeAdapter(list[Annotated[Any, PlainValidator(_one_cost)]])
        return DealtSection.model_construct(tables=reader.validate_python(table, context=info.context))
    section = _one_cost(table, info)
    return DealtSection.model_construct(tables=[section]) if "weight" in section.given() else section

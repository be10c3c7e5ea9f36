"""The tables ``[network]``, ``[domain]`` and ``[[plant]]`` of a scenario file."""

from abc import abstractmethod
from typing import Annotated, Any

import numpy as np
from pydantic import Field, PlainValidator, StrictInt, ValidationInfo

from dpfoa.errors import InputError
from dpfoa.files.graphs import read_network
from dpfoa.files.labels import Axes
from dpfoa.files.plant_files import DELAYS, PARTS, plant_from_parts, read_part, read_plant_parts
from dpfoa.files.scenario.values import (
    DataFile,
    Disturbance,
    FileName,
    Numbers,
    Real,
    Section,
    Whole,
    Word,
    by_kind,
    load_matrix,
    load_vector,
)
from dpfoa.files.source import about
from dpfoa.files.variables import holds_variables
from dpfoa.problem.domains.balls import L1Ball, L2Ball
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.domains.box import Box
from dpfoa.problem.domains.nuclear_ball import NuclearBall
from dpfoa.problem.domains.polytope import Polytope
from dpfoa.problem.domains.simplex import Simplex
from dpfoa.problem.network.graphs import named_graph
from dpfoa.problem.network.weights import Network
from dpfoa.problem.plants.linear import LinearPlant
from dpfoa.validation import limits
from dpfoa.validation.arguments import array, whole
from dpfoa.validation.labels import Axis


class GraphFile(DataFile):
    layout: Word | None = None
    columns: list[StrictInt | str] | None = None


class NetworkSection(Section):
    graph: Word | None = None
    agents: Whole | None = None
    seed: Whole = 0
    probability: Real | None = None
    file: Annotated[GraphFile | None, PlainValidator(GraphFile.of)] = None
    weights: Numbers = None
    link_loss: Annotated[Real, Field(ge=0, le=1)] = 0.0

    def build(self) -> Network:
        sources = [key for key in ("graph", "file", "weights") if key in self.given()]
        if len(sources) != 1:
            raise InputError(f"give one of graph, file and weights, not {' and '.join(sources) or 'none'}")
        if self.graph != "erdos-renyi" and (unused := self.given().keys() & {"seed", "probability"}):
            raise InputError(f'{min(unused)} applies only to graph = "erdos-renyi"')
        if self.graph is not None:
            if self.agents is None:
                raise InputError("agents is missing")
            with about(f"graph = {self.graph!r}, agents = {self.agents}"):
                return Network.from_graph(named_graph(self.graph, self.agents, self.seed, self.probability))
        with about(sources[0]):
            if self.file is not None:
                network = read_network(**self.file.given())
            elif isinstance(self.weights, DataFile):
                network = read_network(**self.weights.given(), layout="weights")
            else:
                network = Network(self.weights)
        if self.agents not in (None, network.size):
            raise InputError(f"agents is {self.agents}, but {sources[0]} gives {network.size}")
        return network


class DomainSection(Section):
    kind: Word

    @abstractmethod
    def build(self, inputs: Axis | None = None) -> Domain: ...


class BallSection(DomainSection):
    dim: Whole
    radius: Real

    def build(self, inputs: Axis | None = None) -> Domain:
        return (L1Ball if self.kind == "l1-ball" else L2Ball)(self.dim, self.radius)


class BoxSection(DomainSection):
    lower: Numbers
    upper: Numbers
    dim: Whole | None = None

    def build(self, inputs: Axis | None = None) -> Domain:
        lower, upper = (load_vector(key, getattr(self, key), axis=inputs) for key in ("lower", "upper"))
        if self.dim is not None:
            dim = whole("dim", self.dim, most=limits.DIMENSION)
            lower = np.full(dim, lower) if lower.ndim == 0 else array("lower", lower, (dim,))
        return Box(lower, upper)


class SimplexSection(DomainSection):
    dim: Whole
    total: Real = 1.0

    def build(self, inputs: Axis | None = None) -> Domain:
        return Simplex(self.dim, self.total)


class PolytopeSection(DomainSection):
    A: Numbers
    b: Numbers

    def build(self, inputs: Axis | None = None) -> Domain:
        faces = Axis()
        return Polytope(load_matrix("A", self.A, down=faces, across=inputs), load_vector("b", self.b, axis=faces))


class NuclearBallSection(DomainSection):
    shape: tuple[Whole, Whole]
    radius: Real

    def build(self, inputs: Axis | None = None) -> Domain:
        return NuclearBall(self.shape, self.radius)


_DOMAINS: dict[str, type[Section]] = {
    "l1-ball": BallSection,
    "l2-ball": BallSection,
    "box": BoxSection,
    "simplex": SimplexSection,
    "polytope": PolytopeSection,
    "nuclear-ball": NuclearBallSection,
}


def domain_section(table: Any, info: ValidationInfo) -> Section:
    """The table ``[domain]``, as the class for its kind."""
    return by_kind(_DOMAINS, table, info)


class PlantSection(Section):
    A: Numbers = None
    B: Numbers = None
    C: Numbers = None
    D: Numbers = None
    E: Numbers = None
    dx: Disturbance = None
    dy: Disturbance = None
    gain: Numbers = None
    file: Annotated[FileName | None, PlainValidator(FileName.of)] = None
    sample_time: Real | None = None
    Ts: Numbers = None
    input_delay: Numbers = None
    output_delay: Numbers = None
    io_delay: Numbers = None

    def build(self, inputs: int, axes: Axes | None = None) -> LinearPlant:
        plant = plant_from_parts(self._parts(inputs, axes or Axes()), self.sample_time)
        if plant.inputs != inputs:
            key = "B" if self.gain is None else "gain"
            advice = f"; set dim = {plant.inputs} there, or give a box a bound for each input" if inputs == 1 else ""
            raise InputError(f"{key} has {plant.inputs} columns, but the domain has dimension {inputs}{advice}")
        return plant

    def _parts(self, inputs: int, axes: Axes) -> dict[str, Any]:
        x, u, y = Axis(), axes.inputs, axes.outputs
        sides = {
            "A": (x, x),
            "E": (x, x),
            "B": (x, u),
            "C": (y, x),
            "D": (y, u),
            "io_delay": (y, u),
            "Ts": (None, None),
        }
        given = self.given()
        parts: dict[str, Any] = {}
        if self.gain is not None:
            timed = {"sample_time"} if given.keys() & set(DELAYS) else set()
            if others := given.keys() - {"gain", "dy", *DELAYS, *timed}:
                raise InputError(f"a plant given by its gain has no state, so {min(others)} does not apply")
            gain = np.atleast_2d(load_matrix("gain", self.gain, inputs == 1, y, u))
            parts = {"A": np.empty((0, 0)), "B": gain[:0], "C": gain[:, :0], "D": gain}
        elif self.file is not None:
            with about("file"):
                parts = read_plant_parts(self.file.path, self.file.variable, given)
        for key in filter(given.__contains__, PARTS):
            value = given[key]
            states, outputs = (len(np.atleast_2d(parts.get(matrix, 0))) for matrix in "AC")
            lengths = {"dx": (states, x), "dy": (outputs, y), "input_delay": (inputs, u), "output_delay": (outputs, y)}
            if key in lengths:
                parts[key] = load_vector(key, value, *lengths[key])
            elif isinstance(value, DataFile) and holds_variables(value.path):
                with about(key):
                    parts[key] = read_part(key, value.path, value.variable)
            else:
                one_column = inputs == 1 and key in ("B", "D", "io_delay")
                parts[key] = load_matrix(key, value, one_column, *sides[key])
        return parts

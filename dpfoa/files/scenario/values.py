"""The kinds of value that a scenario file's keys take, and the base of its tables."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, PlainValidator, ValidationInfo, model_validator

from dpfoa.errors import InputError
from dpfoa.files.matrices import as_vector, read_labelled
from dpfoa.files.source import about
from dpfoa.validation.arguments import Floats, array, choice, real_array, whole
from dpfoa.validation.labels import Axis

Whole = Annotated[int, PlainValidator(lambda value, info: whole(info.field_name, value, least=0))]
Real = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Word = Annotated[str, AfterValidator(lambda word: word.strip().lower())]


class Section(BaseModel):
    """A TOML table that has these keys and no others."""

    model_config = ConfigDict(frozen=True, defer_build=True, arbitrary_types_allowed=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, table: Any) -> Any:
        for key in _require_table(table):
            choice("key", key, cls.model_fields)
        return table

    def given(self) -> dict[str, Any]:
        """The keys that the file sets, with their values."""
        return {key: value for key, value in self if key in self.model_fields_set and key != "kind"}


def _require_table(table: Any) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise InputError(f"this must be a table of keys, not {str(table)[:40]!r}")
    return table


def by_kind(kinds: Mapping[str, type[Section]], table: Any, info: ValidationInfo) -> Section:
    """Validate a table whose key ``kind`` decides what its other keys are."""
    if "kind" not in _require_table(table):
        for key in table:
            choice("key", key, dict.fromkeys(known for section in kinds.values() for known in section.model_fields))
        raise InputError(f"kind is missing; choose from {', '.join(kinds)}")
    return kinds[choice("kind", str(table["kind"]).strip().lower(), kinds)].model_validate(table, context=info.context)


def _beside_scenario(name: Any, info: ValidationInfo) -> Path:
    if not isinstance(name, str) or not name.strip() or "\0" in name:
        raise InputError(f"a file's name is needed, not {name!r}")
    # A scenario written on Windows must find its files elsewhere too.
    return (info.context or {})["folder"] / name.replace("\\", "/")


class FileName(Section):
    """``"name"``, or ``{ path = "name", variable = "..." }``."""

    path: Annotated[Path, PlainValidator(_beside_scenario)]
    variable: str | None = None

    @classmethod
    def of(cls, value: Any, info: ValidationInfo) -> Self:
        """From a bare name or an inline table."""
        if isinstance(value, dict):
            return cls.model_validate(value, context=info.context)
        return cls.model_construct(path=_beside_scenario(value, info))


class DataFile(FileName):
    """A file that may be text, with whatever settles how to read it."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    skip_rows: Whole = 0


def _numbers_or_file(value: Any, info: ValidationInfo) -> "Floats | DataFile":
    return DataFile.of(value, info) if isinstance(value, str | dict) else array(str(info.field_name), value)


def _bounds(value: Any, info: ValidationInfo) -> "Floats | DataFile":
    return DataFile.of(value, info) if isinstance(value, str | dict) else real_array(str(info.field_name), value)


def _disturbance(value: Any, info: ValidationInfo) -> Any:
    return keyword(value, "normal") or _numbers_or_file(value, info)


def keyword(value: Any, word: str) -> str | None:
    """``word``, if the value is it. A string that has no dot or slash, as a file's name has, is a misspelling of it."""
    if isinstance(value, str) and not any(mark in value for mark in "./\\"):
        return choice("word", value.strip().lower(), [word])
    return None


Numbers = Annotated[Any, PlainValidator(_numbers_or_file)]
Bounds = Annotated[Any, PlainValidator(_bounds)]
"""Numbers that may be infinite."""
Disturbance = Annotated[Any, PlainValidator(_disturbance)]


def load_matrix(
    key: str, value: Any, one_column: bool = False, down: Axis | None = None, across: Axis | None = None
) -> Any:
    """A key's value, with a file's name replaced by the matrix in it, whose labels are matched to the axes."""
    if not isinstance(value, DataFile):
        return value
    with about(key):
        found = read_labelled(**value.given(), one_column=one_column)
        with about(value.path):
            return found.along(down, across).values


def load_vector(key: str, value: Any, length: int | None = None, axis: Axis | None = None) -> Any:
    """As `load_matrix`, for a vector, which a file may hold as a row or as a column."""
    if not isinstance(value, DataFile):
        return as_vector(value)
    try:
        # A row comes first, so that "1,2" is two numbers unless one is wanted.
        shape = load_matrix(key, value).shape if length != 1 else ()
    except InputError:
        shape = ()
    if shape[:1] == (1,):
        return as_vector(load_matrix(key, value, across=axis if shape[1:] > (1,) else None))
    return as_vector(load_matrix(key, value, one_column=1 not in shape, down=axis))

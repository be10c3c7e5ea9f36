"""The API reference, made from docstrings. A public name or argument that is not documented fails the build."""

import inspect
import re
from collections.abc import Iterator
from importlib import import_module
from typing import Any

from sphinx.application import Sphinx
from sphinx.util import logging

PAGE = "reference/api"
MODULES = ("dpfoa", "dpfoa.mpi", "dpfoa.cases.feeders", "dpfoa.cases.tank")


def public_names() -> dict[str, Any]:
    """Every public function and class, by the path that users write."""
    found = {}
    for path in MODULES:
        module = import_module(path)
        own = [name for name, value in vars(module).items() if getattr(value, "__module__", None) == path]
        for name in getattr(module, "__all__", own):
            if callable(value := getattr(module, name)) and not name.startswith("_"):
                found[f"{path}.{name}"] = value
    return found


def own_members(kind: type) -> dict[str, Any]:
    """The public methods and properties that a class introduces, or documents anew."""
    members = {name: getattr(kind, name) for name in vars(kind) if not name.startswith("_")}
    return {
        name: member
        for name, member in members.items()
        if (inspect.isroutine(member) or isinstance(member, property))
        and (member.__doc__ or not any(hasattr(base, name) for base in kind.__mro__[1:]))
    }


def omissions(path: str, value: Any) -> Iterator[str]:
    """What the docstrings of a function, or of a class and its members, leave out."""
    text = value.__doc__ or ""
    if not text.strip() or text.startswith(f"{path.rpartition('.')[2]}("):  # a dataclass writes its own
        yield f"{path} has no docstring"
    elif callable(value) and not (inspect.isclass(value) and issubclass(value, BaseException)):
        if inspect.isclass(value):  # a class that keeps its base's constructor may leave the arguments to that base
            text += next(base for base in value.__mro__ if {"__init__", "__new__"} & vars(base).keys()).__doc__ or ""
        described = set(re.findall(r"^\s+\*{0,2}(\w+):", text, re.MULTILINE))
        for name in inspect.signature(value).parameters:
            if name not in described | {"self"}:
                yield f"{path} does not document its argument {name}"
    if inspect.isclass(value):
        for name, member in own_members(value).items():
            yield from omissions(f"{path}.{name}", member)


def add_reference(app: Sphinx, page: str, source: list[str]) -> None:
    """Append each group of the page's table as a section, with the docstrings of its names."""
    if page != PAGE:
        return
    names = public_names()
    problems = [problem for path, value in names.items() for problem in omissions(path, value)]
    for group, cell in re.findall(r"^\| ([^|`]+) \| (`.*?) \|", source[0], re.MULTILINE):
        source[0] += f"\n## {group}\n"
        for name in re.findall(r"`([\w.]+)`", cell):
            if (value := names.pop(f"dpfoa.{name}", None)) is None:
                problems.append(f"dpfoa.{name} is listed, but is not public")
                continue
            members = ", ".join(own_members(value)) if inspect.isclass(value) else ""
            directive = f".. auto{'class' if inspect.isclass(value) else 'function'}:: dpfoa.{name}"
            source[0] += "\n".join(["", "```{eval-rst}", directive, f"   :members: {members}" * bool(members), "```\n"])
    for problem in [*problems, *(f"{path} is public, but is not listed" for path in names)]:
        logging.getLogger(__name__).warning(problem, location=(page, None))


def keep_bars(app: Sphinx, kind: str, name: str, value: Any, options: Any, lines: list[str]) -> None:
    """A docstring writes a length as |u|, which Sphinx would take for a substitution."""
    lines[:] = [line if ">>>" in line else re.sub(r"(``.*?``)|\|", lambda m: m[1] or r"\|", line) for line in lines]


def setup(app: Sphinx) -> None:
    """Register the hooks."""
    app.connect("autodoc-process-docstring", keep_bars)
    app.connect("source-read", add_reference)

"""Graphs from tables with a link a row."""

import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Hashable, Iterable

import networkx as nx

from dpfoa.errors import InputError
from dpfoa.files.text.numerals import is_missing, is_number, parse_number
from dpfoa.files.text.tables import Table
from dpfoa.validation import limits

_SOURCES = {"source", "src", "from", "start", "sender", "origin", "tail", "von", "quelle", "origen", "desde"}
_TARGETS = {"target", "dst", "dest", "destination", "to", "end", "receiver", "head", "nach", "ziel", "destino", "hasta"}
# These head a column only where no agent is called so.
_ROLES = {"node", "agent", "vertex", "bus", "id", "name", "neighbour", "neighbor", "endnodes", "knoten", *"uvij"}


def graph_from_edges(table: Table) -> nx.Graph:
    """The graph whose links are the table's rows: its source and target columns, or else its first two."""
    body = _body(table)
    if body.width < 2:
        raise InputError(f"a link needs two agents, but line {body.rows[-1].line} has one cell")
    limits.require_at_most("the number of links", len(body.rows), limits.LINKS)
    ends = named_ends(body) or _first_two_columns(body)
    agents = _identify(body.select(ends))
    _warn_of_weights(body, ends)
    graph = nx.Graph()
    graph.add_nodes_from(agent_order(agents.values()))
    for first, second in zip(*map(body.column, ends), strict=True):
        if agents[first] != agents[second]:
            graph.add_edge(agents[first], agents[second])
    if len(graph) > 2 and not nx.is_connected(graph):
        line, cells = body.rows[0]
        if all(graph.degree[agents[cells[end]]] <= 1 for end in ends) and not is_number(cells[ends[0]]):
            raise InputError(
                f"the graph is not connected: line {line} links {cells[ends[0]]!r} and {cells[ends[1]]!r} to no one "
                f"else; if that line is a heading, set skip_rows = {line}"
            )
    return graph


def agent_order(ids: Iterable[Hashable]) -> list[Hashable]:
    """Ids that differ only in their numbers go in numeric order, and all others in order of first appearance.

    >>> agent_order(["north", "bus10", "east", "bus2"]), agent_order([10, 0, 2, 1])
    (['north', 'bus2', 'bus10', 'east'], [0, 1, 2, 10])
    """
    families: dict[str, list[tuple[list[int], Hashable]]] = {}
    for agent in dict.fromkeys(ids):
        numbers = [agent] if isinstance(agent, int) else [int(run) for run in re.findall(r"\d{1,100}", str(agent))]
        families.setdefault(_stem(agent), []).append((numbers, agent))
    return [agent for family in families.values() for _, agent in sorted(family, key=lambda member: member[0])]


def named_ends(table: Table) -> list[int] | None:
    """The columns that a header calls source and target."""
    return next(filter(None, (_ends(header.cells) for header in table.headers)), None)


def _ends(cells: list[str]) -> list[int] | None:
    columns = [next((k for k, cell in enumerate(cells) if _words(cell) & role), -1) for role in (_SOURCES, _TARGETS)]
    return columns if min(columns) >= 0 and columns[0] != columns[1] else None


def _words(cell: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell).casefold()))


def _stem(agent: Hashable) -> str:
    return "" if isinstance(agent, int) else re.sub(r"\d+", "", str(agent)).casefold()


def _body(table: Table) -> Table:
    """Numeric ids show where the data begin. Among names, a header is known by its words."""
    if all(map(is_number, table.rows[-1].cells[:2])):
        return table.numeric_body()
    for index, (_, cells) in enumerate(table.rows[:20]):
        if _ends(cells) or (len(cells) > 1 and all(_words(cell) & _ROLES for cell in cells[:2] if cell)):
            below = {_stem(cell) for row in table.rows[index + 1 :] for cell in row.cells if not is_number(cell)}
            bare = all(cell.casefold() in _SOURCES | _TARGETS for cell in cells)
            if bare or (index + 1 < len(table.rows) and below.isdisjoint(map(_stem, cells))):
                body = table.below(index + 1)
                numeric = all(is_number(body.column(end)[-1]) for end in named_ends(body) or ())
                return table.numeric_body() if numeric and named_ends(body) else body
    return table.below(next((k for k, row in enumerate(table.rows) if len(row.cells) > 1), 0))


def _first_two_columns(body: Table) -> list[int]:
    """An index column, whose header is blank, and empty columns do not count."""
    filled = [k for k in range(body.width) if any(body.column(k)) and body.names(k) != [""]]
    return filled[:2] if len(filled) > 1 else [0, 1]


def _identify(ends: Table) -> dict[str, Hashable]:
    """The agent that each cell stands for: ``7`` and ``7.0`` are one agent, and so are ``North`` and ``north``."""
    agents: dict[str, Hashable] = {}
    spellings: dict[str, str] = {}
    lines: dict[str, int] = {}
    for line, cells in ends.rows:
        for cell in cells:
            lines.setdefault(cell, line)
    for cell, line in lines.items():
        if is_missing(cell) or "\n" in cell:
            raise InputError(
                f"line {line}: a link needs two agents, but one is {repr(cell[:40]) if cell else 'missing'}"
            )
        if is_number(cell):
            agents[cell] = _whole_id(cell, line)
            continue
        agents[cell] = spelling = spellings.setdefault(unicodedata.normalize("NFKC", cell).casefold(), cell)
        if spelling != cell and ends.guessed_encoding and not cell.isascii():
            raise InputError(
                f"line {line}: whether {cell!r} and {spelling!r} are one agent depends on the file's code page; "
                'name it, as in encoding = "cp1252"'
            )
    if spellings and any(isinstance(agent, int) for agent in agents.values()):
        uses = Counter(agents[cell] for row in ends.rows for cell in row.cells)
        if (lone := next((name for name in spellings.values() if uses[name] == 1), None)) is not None:
            raise InputError(f"line {lines[lone]}: {lone!r} is no number, unlike other ids{ends.hint(lines[lone])}")
    return agents


def _whole_id(cell: str, line: int) -> int:
    value = parse_number(cell, "," if "," in cell else ".")
    if value is None or not value.is_integer() or re.search(r"[.,]\d{3}$", cell):
        raise InputError(f"line {line}: an agent's id is a whole number or a name, not {cell[:40]!r}")
    return int(cell) if cell.isdecimal() else int(value)


def _warn_of_weights(body: Table, ends: list[int]) -> None:
    for k in range(min(ends), body.width):
        weighs = "weight" in body.names(k) if body.headers else all(map(is_number, body.column(k)))
        if k not in ends and weighs and len(set(body.column(k))) > 1:
            warnings.warn("an edge list's weights are not used: every link gets Metropolis weights", stacklevel=2)
            return

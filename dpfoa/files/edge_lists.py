"""Graphs from tables with a link a row."""

import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace

import networkx as nx

from dpfoa.errors import InputError
from dpfoa.files.edge_columns import ROLES, SOURCES, TARGETS, headed_ends, named_ends, unnamed_ends, words
from dpfoa.files.labels import agent_order, stem
from dpfoa.files.text.cells import Row
from dpfoa.files.text.numerals import is_count, is_missing, is_number, parse_number
from dpfoa.files.text.tables import Table
from dpfoa.validation import limits

_TUPLE = r"\([^()\"\n]*,[^()\"\n]*\)"
_TUPLE_ENDS = re.compile(rf"^ *({_TUPLE})[ ,;\t]+({_TUPLE})(?:[ ,;\t]+(?:\{{.*|([^()\n]*)))?$", re.MULTILINE)
_BRACKETED = re.compile(
    r"""^ *[(\[]['"]?([^,'"()\[\]\n]+)['"]?, *['"]?([^,'"()\[\]\n]+)['"]?(?:, *(?:[-\d.e]+|\{.*\}))?[)\]],? *$""",
    re.MULTILINE,
)
_ARROW = re.compile(
    r"[ \t]*(?:<?[-=]{1,2}>|<--?|[\u2190\u2192\u2194])[ \t]*|\b--\b|[ \t]+(?:-{1,3}|[\u2013\u2014])[ \t]+"
)
_SWITCHED_OFF = re.compile(r"0|0\.0|false|open|off|no", re.IGNORECASE)


def as_columns(text: str) -> str:
    """Rewrite links such as ``a -> b``, ``(a, b)`` and networkx's ``(0, 0) (0, 1)`` as the rows of a table."""
    text = _BRACKETED.sub(r"\1\t\2", _TUPLE_ENDS.sub(r'"\1"\t"\2"\t\3', text))
    lines = text.split("\n")
    last = [line.rstrip(";, \t") for line in lines if line.strip() and line.lstrip()[0] not in "#%"][-3:]
    if not all(_ARROW.search(line) and not re.search("[,;\t|]", _ARROW.sub("", line)) for line in last):
        return text
    for k, line in enumerate(lines):
        if line.lstrip()[:1] not in "#%" and len(ends := _ARROW.split(line.partition(" # ")[0].strip("; \t"))) > 1:
            if len(ends) > 2:
                raise InputError(f"line {k + 1} has a chain of links; write one link a line")
            # What follows the second end is a weight, unless the first has such a number too, as "Room 1" has.
            lines[k] = "\t".join(
                ends if " " in ends[0] else [ends[0], re.sub(r":? +(?=[-\d.]+$|[\[{(])", "\t", ends[1])]
            )
    return "\n".join(lines)


def without_counts(table: Table) -> Table:
    """The table without a first line that counts its nodes and links."""
    numeric = [all(map(str.isdecimal, row.cells[:2])) for row in table.rows]
    start = numeric.index(True) if any(numeric) else 0
    (line, first), rest = table.rows[start], table.rows[start + 1 :]
    headed = start > 0 and headed_ends(table.rows[start - 1].cells)
    if len(rest) < 2 or len(first) > 3 or not all(numeric[start:]) or headed:
        return table
    links, widths = {frozenset(row.cells[:2]) for row in rest}, {len(row.cells) for row in rest}
    ids = sorted(set().union(*links), key=int)
    counts = is_count(ids) and set(first[:-1]) == {str(len(ids))} and first[-1] in (str(len(rest)), str(len(links)))
    apart = len(widths) == 1 and len(first) not in widths
    if (counts and (apart or len(first) == 3)) or (first == [str(len(ids))] and max(widths) <= 3 < len(rest)):
        return replace(table, rows=table.rows[:start] + rest)
    if (counts and frozenset(first) not in links) or (apart and len(first) > 1 and len(rest) > 2):
        raise InputError(
            f"line {line} may count the nodes and links, or be a link; set skip_rows = {line} for the first, "
            "or columns = [1, 2] for the second"
        )
    return table


def refuse_metis(table: Table) -> None:
    """In a METIS file row k lists the neighbours of agent k but not k itself, so any layout would misread it."""
    if not all(cell.isdecimal() for row in table.rows for cell in row.cells) or len(table.rows[0].cells) < 2:
        return
    first, *rows = ([int(cell) for cell in row.cells] for row in table.rows)
    agents, links, code, weights = first[:4] + [0, 1][len(first) - 2 :]
    # The code's digits say whether an agent has a size, whether it has weights, and whether links have.
    start, step = code // 100 + code // 10 % 10 * weights, 1 + code % 10
    pairs = {(agent, other) for agent, row in enumerate(rows, 1) for other in row[start::step] if other != agent}
    if len(rows) == agents and len(pairs) == 2 * links > 0 and all(pair[::-1] in pairs for pair in pairs):
        raise InputError(
            "this seems to be a METIS graph, which is not read: save it as an edge list. "
            'If a row is a link already, set layout = "edges"'
        )


def graph_from_edges(table: Table, columns: Sequence[str | int] | None = None) -> nx.Graph:
    """The graph whose links are the table's rows. Their ends are in these columns, if any are given."""
    body = _body(table, columns or ())
    if body.width < 2:
        raise InputError(f"a link needs two agents, but line {body.rows[-1].line} has one cell")
    limits.require_at_most("the number of links", len(body.rows), limits.LINKS)
    ends = named_ends(body) or unnamed_ends(body) if columns is None else [body.find(column) for column in columns]
    if len(ends) != 2 or ends[0] == ends[1]:
        raise InputError(f"columns must be two different ones, for the ends of a link, not {columns}")
    agents = _identify(body.select(ends))
    _warn_of_unused(body, ends)
    graph = nx.Graph()
    graph.add_nodes_from(agent_order(agents.values()))
    for first, second in zip(*map(body.column, ends), strict=True):
        if agents[first] != agents[second]:
            graph.add_edge(agents[first], agents[second])
    if len(graph) > 2 and not body.headers and not nx.is_connected(graph):
        line, cells = body.rows[0]
        if all(graph.degree[agents[cells[end]]] <= 1 for end in ends) and not is_number(cells[ends[0]]):
            raise InputError(
                f"the graph is not connected: line {line} links {cells[ends[0]]!r} and {cells[ends[1]]!r} to no one "
                f"else; if that line is a heading, set skip_rows = {line}"
            )
    return graph


def graph_from_neighbours(table: Table) -> nx.Graph:
    """The graph of a table in which each row is an agent and then its neighbours."""
    rows = [Row(line, [cell.rstrip(":") for cell in cells if cell.rstrip(":")]) for line, cells in table.rows]
    rows = [Row(line, [*re.split(r": *", cells[0]), *cells[1:]]) for line, cells in rows if cells]
    pairs = [Row(line, [cells[0], cell]) for line, cells in rows for cell in cells]
    return graph_from_edges(replace(table, rows=pairs), [1, 2])


def _body(table: Table, columns: Sequence[str | int]) -> Table:
    """A header is known by its words, or by standing above numeric ids."""
    wanted = {column.strip().casefold() for column in columns if isinstance(column, str)}
    last = table.rows[-1].cells
    if not wanted and all(map(is_number, last[:2])):
        return table.numeric_body()
    for index, (_, cells) in enumerate(table.rows[:20]):
        if wanted & {cell.casefold() for cell in cells}:
            return table.below(index + 1)
        ends = headed_ends(cells)
        if ends or (len(cells) > 1 and all(words(cell) & ROLES for cell in cells[:2] if cell)):
            rest = replace(table, rows=table.rows[index + 1 :])
            below = {stem(cell) for end in ends or (0, 1) for cell in rest.column(end) if not is_number(cell)}
            bare = all(cell.casefold() in SOURCES | TARGETS for cell in cells) or (ends and ends[0] and not rest.rows)
            if bare or (rest.rows and below.isdisjoint(stem(cell) for end in ends or (0, 1) if (cell := cells[end]))):
                body = table.below(index + 1)
                numeric = ends and all(is_number(body.column(end)[-1]) for end in ends)
                return table.numeric_body() if numeric else body
    if wanted or (len(last) > 2 and all(map(is_number, last[1:3]))):
        return table.numeric_body()
    return table.below(next((k for k, row in enumerate(table.rows) if len(row.cells) > 1), 0))


def _identify(ends: Table) -> dict[str, Hashable]:
    """The agent that each cell stands for: ``7`` and ``7.0`` are one agent, and so are ``North`` and ``north``."""
    agents: dict[str, Hashable] = {}
    spellings: dict[str, str] = {}
    lines: dict[str, int] = {}
    for line, cells in ends.rows:
        for cell in cells:
            lines.setdefault(cell, line)
    for cell, line in lines.items():
        broken = sum(map(cell.count, "([{")) != sum(map(cell.count, ")]}")) or _ARROW.fullmatch(cell)
        if is_missing(cell) or "\n" in cell or broken:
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
    for name, spelling in spellings.items():
        if (bare := name.rstrip(".,;:")) != name and bare in spellings:
            raise InputError(f"line {lines[spelling]}: are {spelling!r} and {spellings[bare]!r} one agent? Rename one")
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


def _warn_of_unused(body: Table, ends: list[int]) -> None:
    others = [k for k in range(body.width) if k not in ends]
    for k in others:
        off = sum(bool(_SWITCHED_OFF.fullmatch(cell)) for cell in body.column(k))
        if off and {"status", "br_status", "in_service", "closed", "active"} & set(body.names(k)):
            warnings.warn(f"every row is a link, also the {off} whose {body.names(k)[0]} is off", stacklevel=2)
    for k in others:
        weighs = "weight" in body.names(k) if body.headers else k > min(ends) and all(map(is_number, body.column(k)))
        if weighs and len(set(body.column(k))) > 1:
            warnings.warn("an edge list's weights are not used: every link gets Metropolis weights", stacklevel=2)
            return

"""Which two columns of an edge list hold the ends of its links."""

import itertools
import re
from collections.abc import Iterable

import networkx as nx

from dpfoa.errors import InputError
from dpfoa.files.labels import stem
from dpfoa.files.text.numerals import is_count, is_number
from dpfoa.files.text.tables import Table

SOURCES = {"source", "sending", "src", "from", "start", "sender", "origin", "tail", "von", "quelle", "origen", "desde"}
TARGETS = {
    "target",
    "receiving",
    "dst",
    "dest",
    "destination",
    "to",
    "end",
    "receiver",
    "head",
    "nach",
    "ziel",
    "destino",
    "hasta",
}
ROLES = {"node", "agent", "vertex", "bus", "id", "name", "neighbour", "neighbor", "endnodes", "knoten", *"uvij"}
"""These head a column only where no agent is called so."""
_MEASURES = re.compile(r"time|date|year|day|lat(itude)?|lon(gitude)?|lng|[xypq]|kv|k?m|mw|mvar|voltage|type|port|value")
_PAIRS = [("1", "2"), ("0", "1"), ("a", "b"), ("i", "j"), ("u", "v"), ("f", "t"), ("fr", "to"), ("hv", "lv")]
_LEADING = {"id", "no", "nr", "index", "edge", "line", "link", "branch", "year", "date", "time"}
_WEIGHTS = re.compile(r"weight|length|dist|cost|capacity|km|value|w$")
_ADVICE = "say which two hold a link's ends, as in columns = {}"


def words(cell: str) -> set[str]:
    """The words of a heading, in lower case: ``FromBus`` and ``from_bus`` have the same."""
    return set(re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell).casefold()))


def headed_ends(cells: list[str]) -> list[int] | None:
    """The columns that a heading calls source and target, or names as a pair, such as ``node1`` and ``node2``."""
    said = [
        words(re.sub(r"(?i)^(from|to|source|target|src|dst)(?=node|bus|id$)", r"\1 ", cell)) for cell in cells[:200]
    ]
    named = [k for k, found in enumerate(said) if not any(map(_MEASURES.fullmatch, found))]
    pairs = [[j, k] for j, k in itertools.permutations(range(len(said)), 2) if said[j] & SOURCES and said[k] & TARGETS]
    pairs.sort(key=lambda pair: said[pair[0]] - SOURCES != said[pair[1]] - TARGETS)
    sure = next((pair for pair in pairs if set(pair) <= set(named)), None)
    return sure or _twins(cells[:200]) or next(iter(pairs), None)


def _twins(cells: list[str]) -> list[int] | None:
    bare = [re.sub(r"[\W_]", "", cell).casefold() for cell in cells]
    for (j, one), (k, other) in itertools.combinations(enumerate(bare), 2):
        for mark, next_mark in _PAIRS:
            for strip in (str.removesuffix, str.removeprefix):
                rest = strip(one, mark)
                role = rest.removesuffix("id") in ROLES | {"n", "end"} or (not rest and mark in "iu")
                role |= j == 1 and bare[0] in _LEADING and not _MEASURES.fullmatch(rest)
                if role and rest == strip(other, next_mark) and rest not in (one, other):
                    # The heading of a matrix goes on to node3.
                    return [j, k] if not rest or [stem(cell) for cell in bare].count(rest) <= 2 else None
    return None


def named_ends(table: Table) -> list[int] | None:
    """The columns that a header names as the ends of a link."""
    return next(filter(None, (headed_ends(header.cells) for header in table.headers)), None)


def unnamed_ends(body: Table) -> list[int]:
    """The first two columns, unless the table shows that they may be something else.

    An index column, whose header is blank, and empty columns do not count.
    """
    filled = [k for k in range(body.width) if any(body.column(k)) and body.names(k) != [""]]
    ends = filled[:2] if len(filled) > 1 else [0, 1]
    first, second = map(body.column, ends)
    _require_one_link_a_row(body, ends, {*first, *second})
    if len(filled) < 3 or len(body.rows) < 2 or any(map(_WEIGHTS.search, body.names(filled[2]))):
        return ends
    third, other = body.column(filled[2]), None
    if len(set(second)) == 1 and not is_number(second[0]) and not set(first).isdisjoint(third):
        other = [ends[0], filled[2]]  # one word, such as "to", stands between the ends
    elif _could_be_links(second, third) or (len(third) > 3 and _could_be_links(second[1:], third[1:])):
        ids = {*second, *third}
        unbroken = all(map(str.isdecimal, ids)) and is_count(sorted(ids, key=int))
        tagged = len(set(first)) == 1 and not is_number(first[0]) and (first[0] not in ids and unbroken)
        listed = len(set(first)) == len(first) and not _could_be_links(first, second)
        timed = len(set(first)) > 1 and ids.isdisjoint(first) and not set(second).isdisjoint(third)
        # The first column of a path or a ring counts too, and its weights may be a few small whole numbers.
        weighted_path = second[:-1] == first[1:] and 2 * len(set(third)) <= len(ids)
        counted = is_count(first) and unbroken and len(set(third)) > 1 and not weighted_path
        other = filled[1:3] if tagged or listed or timed or counted else None
    if other:
        advice = _ADVICE.format(f"{[k + 1 for k in ends]} or {[k + 1 for k in other]}")
        raise InputError(f"more than one pair of columns could be the links; {advice}")
    return ends


def _could_be_links(first: list[str], second: list[str]) -> bool:
    """Whether two columns hold ids of one kind, which make a connected graph with no loop."""
    ids = {*first, *second}
    alike = "" not in ids and (all(map(str.isdecimal, ids)) or not any(map(is_number, ids)))
    return alike and all(map(str.__ne__, first, second)) and nx.is_connected(nx.Graph(zip(first, second, strict=True)))


def _require_one_link_a_row(body: Table, ends: list[int], ids: Iterable[str]) -> None:
    """Rows of uneven length may be lists of neighbours, or hold names with spaces in them."""
    lengths = [sum(map(bool, row.cells)) for row in body.rows]
    if body.headers or min(lengths) == max(lengths) or min(lengths) < 2:
        return
    extras, ids = {cell for row in body.rows for cell in row.cells[ends[1] + 1 :] if cell}, set(ids)
    if all(map(str.isdecimal, ids)):
        largest = max(map(int, ids)) + len(extras)
        doubtful = extras != {"1"} and all(cell.isdecimal() and int(cell) <= largest for cell in extras)
    else:
        doubtful = not ids.isdisjoint(extras) or (body.delimiter == " " and not all(map(is_number, extras)))
    if doubtful:
        raise InputError(
            f"line {body.rows[lengths.index(max(lengths))].line} has {max(lengths)} cells and others have "
            f'{min(lengths)}. If a row is an agent and its neighbours, set layout = "neighbours"; if names have spaces,'
            f" put them in quotes; else {_ADVICE.format([1, 2])}"
        )

"""Graphs in the formats that are made for them: GraphML, GEXF, GML and Pajek."""

import io
import re
import warnings
from collections.abc import Hashable
from pathlib import Path
from xml.etree.ElementTree import ParseError

import networkx as nx

from dpfoa.errors import InputError
from dpfoa.files.labels import agent_order
from dpfoa.validation import limits

_GML = re.compile(r"^\s*graph\s*\[(?=\s*(?:#.*\s*)*\w+\s)", re.MULTILINE)
_PAJEK = re.compile(r"^[ \t]*\*vertices[ \t]+\d", re.MULTILINE | re.IGNORECASE)
_PAJEK_LINKS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
_PAJEK_OTHERS = ("*network", "*description", "*vertices", "*partition", "*vector", "*permutation", "*cluster")
_UNREAD = re.compile(r'^\s*(?:strict\s+)?(?:di)?graph\b[^,;\n\[]*\s*\{(?![}\'])|\A\s*(?:\[\s*)?\{\s*"', re.MULTILINE)


def parse_graph(path: Path, text: str) -> nx.Graph | None:
    """The graph, if the text is in one of these formats."""
    suffix, opening = path.suffix.lower(), text[:10_000]
    if _UNREAD.search(opening):
        raise InputError("DOT and JSON are not read: save the graph as GraphML, GML, Pajek or an edge list")
    if suffix in (".graphml", ".xml", ".gexf") or opening.lstrip().startswith(("<?xml", "<graphml", "<gexf")):
        name, parse = ("GEXF", _gexf) if "<gexf" in opening else ("GraphML", _graphml)
        if "<!ENTITY" in text:
            raise InputError("XML entities are not expanded; save the graph without them")
    elif suffix == ".gml" or _GML.search(opening):
        name, parse = "GML", _gml
    elif _PAJEK.search(opening):
        name, parse = "Pajek", _pajek
    else:
        return None
    try:
        with warnings.catch_warnings(action="ignore"):  # They concern attributes, which are not used.
            parsed = parse(text.strip())
    except (ParseError, nx.NetworkXError, LookupError, ValueError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"this is not valid {name}: {error}") from None
    return undirected(parsed, name)


def undirected(parsed: nx.Graph, name: str) -> nx.Graph:
    """The plain graph, with its nodes in the order of the agents."""
    if parsed.is_directed() and not all(parsed.has_edge(target, source) for source, target in parsed.edges()):
        warnings.warn(f"the {name} file has one-way links; they are used both ways", stacklevel=2)
    graph = nx.Graph()
    graph.add_nodes_from(agent_order(parsed))
    graph.add_edges_from((source, target) for source, target in parsed.edges() if source != target)
    return graph


def _graphml(text: str) -> nx.Graph:
    return nx.parse_graphml(text)


def _gexf(text: str) -> nx.Graph:
    return nx.read_gexf(io.StringIO(text))


def _gml(text: str) -> nx.Graph:
    # Public files repeat links and labels without saying so, which networkx would refuse.
    text = re.sub(r"\bmultigraph\s+\d", "", text)
    parsed = nx.parse_gml(_GML.sub("graph [ multigraph 1 ", text, count=1), label=None)
    return _labelled(parsed, dict(parsed.nodes(data="label")))


def _labelled(graph: nx.Graph, labels: dict[Hashable, Hashable]) -> nx.Graph:
    """Labels name the agents only if each has its own."""
    return nx.relabel_nodes(graph, labels) if len(set(labels.values()) - {None, ""}) == len(graph) else graph


def _pajek(text: str) -> nx.Graph:
    """networkx's reader needs a line for each vertex, and misreads lists and any second section of links."""
    graph, labels, section, row = nx.DiGraph(), {}, "", 0
    for line in text.split("\n"):
        cells = [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
        if not cells or cells[0].startswith("%"):
            continue
        if cells[0].startswith("*"):
            section, row = cells[0].lower(), 0
            if section not in (*_PAJEK_LINKS, *_PAJEK_OTHERS):
                raise ValueError(f"the section {cells[0]} is unknown, and may hold links")
            if section in ("*network", "*vertices") and graph:
                if section == "*network":
                    raise ValueError("it holds several networks; keep one")
                section = ""  # the values of a partition or a vector
            elif section == "*vertices":
                limits.require_at_most("the number of agents", int(cells[1]), limits.AGENTS)
                graph.add_nodes_from(range(1, int(cells[1]) + 1))
            continue
        if section == "*vertices":
            labels[int(cells[0])] = cells[1] if len(cells) > 1 else ""
        elif section == "*matrix":
            row += 1
            if len(cells) != len(graph) or row > len(graph):
                raise ValueError(f"its matrix is not {len(graph)} x {len(graph)}")
            graph.add_edges_from((row, column) for column, cell in enumerate(cells, 1) if float(cell))
        elif section in _PAJEK_LINKS:
            source, *targets = map(int, cells if section.endswith("list") else (cells[0], cells[1]))
            if not all(end in graph for end in (source, *targets)):
                raise ValueError(f"{line.strip()[:40]!r} names a vertex outside 1 to {len(graph)}")
            graph.add_edges_from((source, target) for target in targets)
            graph.add_edges_from((target, source) for target in targets if section.startswith("*edges"))
    return _labelled(graph, {vertex: labels.get(vertex) for vertex in graph})

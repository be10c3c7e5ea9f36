"""Networks from edge lists, adjacency matrices and GraphML."""

import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack
from xml.etree.ElementTree import ParseError

import networkx as nx
import numpy as np
import scipy.sparse

from dpfoa.errors import InputError
from dpfoa.files.edge_lists import agent_order, graph_from_edges, named_ends
from dpfoa.files.matrices import dense_matrix, pick_variable
from dpfoa.files.source import about, read_text
from dpfoa.files.text.cells import Row
from dpfoa.files.text.numerals import is_count, is_number, is_value
from dpfoa.files.text.tables import Table, TextOptions, read_table
from dpfoa.files.variables import holds_variables, read_variables
from dpfoa.problem.network.weights import Network
from dpfoa.validation import limits
from dpfoa.validation.arguments import array, choice

LAYOUTS = ("edges", "adjacency", "weights")


def read_graph(
    path: str | Path, layout: str | None = None, variable: str | None = None, **options: Unpack[TextOptions]
) -> nx.Graph:
    """The undirected graph in a file, with its nodes in the order of the agents.

    Args:
        path: GraphML, or an edge list or a square matrix in any file that `read_matrix` reads.
        layout: ``"edges"``, ``"adjacency"`` or ``"weights"``, for a table that could be more than one.
        variable, options: As for `read_matrix`.
    """
    with about(path):
        found = _read(Path(path), layout, variable, options)
        return found if isinstance(found, nx.Graph) else nx.Graph(_links(found))


def read_network(
    path: str | Path, layout: str | None = None, variable: str | None = None, **options: Unpack[TextOptions]
) -> Network:
    """The network in a file. A matrix of mixing weights is used as it is; any other graph gets Metropolis weights."""
    with about(path):
        found = _read(Path(path), layout, variable, options)
        if isinstance(found, nx.Graph):
            return Network.from_graph(found)
        if layout == "weights" or (layout is None and _holds_mixing_weights(found)):
            return Network(found)
        if np.any(found.data != 1):
            warnings.warn("only the matrix's links are used, and they get Metropolis weights", stacklevel=2)
        return Network.from_adjacency(_links(found))


def _read(path: Path, layout: str | None, variable: str | None, options: TextOptions) -> Any:
    """A graph, or a square sparse matrix."""
    if layout is not None:
        choice("layout", layout, LAYOUTS)
    if path.suffix.lower() in (".graphml", ".xml"):
        return _parse_graphml(read_text(path, options.get("encoding")).content)
    if holds_variables(path):
        name, value = pick_variable(read_variables(path), variable)
        if scipy.sparse.issparse(value):
            return _square(value)
        matrix = dense_matrix(name, value)
        if layout != "edges" and (layout or matrix.shape[1] != 2 or len(matrix) == 2):
            return _square(matrix)
        rows = [Row(line, [repr(entry) for entry in row]) for line, row in enumerate(matrix.tolist(), 1)]
        return graph_from_edges(Table(rows, " ", ".", guessed_encoding=False))
    table = read_table(path, **options)
    if (layout or _layout(table)) == "edges":
        return graph_from_edges(table)
    return _square(_matrix_body(table).numbers())


def _matrix_body(table: Table) -> Table:
    body = table.numeric_body()
    body = _by_labels(body) or body.without_labels()
    numbered_columns = len(body.rows) == body.width + 1 and is_count(body.rows[0].cells)
    return body.below(1) if numbered_columns else body


def _by_labels(body: Table) -> Table | None:
    """A matrix whose rows and columns bear the same names, with both put in the order of the agents."""
    if not body.headers or body.width != len(body.rows) + 1:
        return None
    body.require_even_rows()
    across = [body.names(k)[-1] for k in range(body.width)]
    for corner in (0, body.width - 1):
        rows = {row.cells[corner].casefold(): row for row in body.rows}
        columns = {name: k for k, name in enumerate(across) if k != corner}
        if len(rows) == len(body.rows) and rows.keys() == columns.keys():
            order = [str(name) for name in agent_order(rows)]
            return replace(body, rows=[rows[name] for name in order]).select([columns[name] for name in order])
    return None


def _layout(table: Table) -> str:
    """Tell an edge list from a matrix by its header, its shape and, for a small square, its values."""
    last = table.rows[-1].cells
    if len(table.rows) == 1 and len(last) > 3 and not any(map(is_value, last)):
        raise InputError("there is no data below the header")
    if not any(map(is_value, table.column(1)[-2:] if len(last) > 1 else last)):
        return "edges"
    body = table.numeric_body()
    if named_ends(body) or (body.width <= 3 and len(body.rows) > 4):
        return "edges"
    if body.width == 2 and not all(is_number(cell) for row in body.rows for cell in row.cells):
        return "edges"
    matrix = _matrix_body(table)
    values = matrix.numbers()
    rows, columns = values.shape
    if columns > 3 and rows != columns:
        raise InputError(
            f"{rows} rows of {columns} numbers are not a square matrix; "
            'if the first two in each row are the ends of a link, set layout = "edges"'
        )
    if columns > 3 or not is_number(last[0] or "0"):
        return "adjacency"
    if (values.max() <= 1 and (rows == columns or columns > 2)) or np.any(values[:, :2] % 1):
        return "adjacency"
    if rows == columns and np.array_equal(values, values.T) and not values.diagonal().any():
        if matrix.width < body.width:
            return "adjacency"
        raise InputError('the table may be an edge list or a matrix; set layout = "edges" or "adjacency"')
    return "edges"


def _square(matrix: Any) -> Any:
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the matrix of a network must be square, not {matrix.shape[0]} x {matrix.shape[1]}")
    limits.require_at_most("the number of agents", matrix.shape[0], limits.AGENTS)
    square = scipy.sparse.csr_array(matrix)
    square.data = array("the matrix", square.data)
    square.eliminate_zeros()
    limits.require_at_most("the number of links", square.nnz // 2, limits.LINKS)
    if np.any(square.data < 0):
        raise InputError("the matrix has negative entries; give the adjacency matrix, not the Laplacian")
    return square


def _holds_mixing_weights(matrix: Any) -> bool:
    """Nearly stochastic is enough, so that faulty weights are reported and not replaced."""
    near_one = any(np.allclose(matrix.sum(axis=axis), 1, atol=0.05) for axis in (0, 1))
    return bool(np.any(matrix.data < 1) and (near_one or (matrix.diagonal().any() and matrix.data.max() <= 1)))


def _links(matrix: Any) -> Any:
    above, below = scipy.sparse.triu(matrix, 1) != 0, scipy.sparse.triu(matrix.T, 1) != 0
    # A triangular matrix lists each link once.
    if above.nnz and below.nnz and (one_way := above != below).nnz:
        row, column = (int(indices[0]) + 1 for indices in one_way.nonzero())
        raise InputError(f"links go both ways, but of entries ({row}, {column}) and ({column}, {row}) one is zero")
    links = above + below
    return (links + links.T).astype(int)


def _parse_graphml(text: str) -> nx.Graph:
    if "<!ENTITY" in text:
        raise InputError("XML entities are not expanded; save the graph without them")
    try:
        with warnings.catch_warnings(action="ignore"):  # They concern attributes, which are not used.
            parsed = nx.parse_graphml(text.strip())
    except (ParseError, nx.NetworkXError, KeyError, ValueError) as error:
        raise InputError(f"this is not valid GraphML: {error}") from None
    if parsed.is_directed() and not all(parsed.has_edge(target, source) for source, target in parsed.edges()):
        warnings.warn("the GraphML file has one-way links; they are used both ways", stacklevel=2)
    graph = nx.Graph()
    graph.add_nodes_from(agent_order(parsed))
    graph.add_edges_from((source, target) for source, target in parsed.edges() if source != target)
    return graph

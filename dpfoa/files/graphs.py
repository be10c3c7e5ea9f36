"""Networks from edge lists, adjacency matrices and graph files."""

import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple, Unpack

import networkx as nx
import numpy as np
import scipy.sparse

from dpfoa.errors import InputError
from dpfoa.files.edge_columns import named_ends
from dpfoa.files.edge_lists import as_columns, graph_from_edges, graph_from_neighbours, refuse_metis, without_counts
from dpfoa.files.graph_formats import parse_graph, undirected
from dpfoa.files.labels import agent_order
from dpfoa.files.matrices import dense_matrix, pick_variable
from dpfoa.files.source import about, read_text
from dpfoa.files.text.cells import Row, without_legend
from dpfoa.files.text.numerals import is_count, is_number, is_value
from dpfoa.files.text.tables import Table, TextOptions, read_table
from dpfoa.files.variables import holds_variables, is_matrix_market, read_variables
from dpfoa.problem.network.weights import Network, require_connected
from dpfoa.validation import limits
from dpfoa.validation.arguments import array, choice
from dpfoa.validation.labels import Axis

LAYOUTS = ("edges", "neighbours", "adjacency", "weights")


class _Square(NamedTuple):
    """A sparse matrix with a row and a column for each agent, and what the file calls the agents."""

    matrix: Any
    names: Sequence[object]


def read_graph(
    path: str | Path,
    layout: str | None = None,
    variable: str | None = None,
    *,
    columns: Sequence[str | int] | None = None,
    **options: Unpack[TextOptions],
) -> nx.Graph:
    """The undirected graph in a file, with its nodes in the order of the agents.

    Numbers, and names such as ``bus2`` and ``bus10``, go in numeric order; other names by first appearance. Tables
    ignore letter case.

    - Edge list: a link a row, as ``a,b``, ``a -> b`` or ``(a, b)``. Its ends are headed like ``from`` and ``to``, or
      else come first. Weights, repeats, loops and a first line of counts are ignored.
    - ``.adjlist``: an agent a row, followed by its neighbours. METIS files are refused.
    - Square matrix: mixing weights, if its rows or columns sum to about 1 or its diagonal has fractions. Otherwise its
      non-zero entries, symmetric or triangular, are links.
    - GraphML, GEXF, GML, Pajek, sparse Matrix Market: one-way links are used both ways, with a warning.

    Args:
        path: GraphML, GEXF, GML or Pajek, or an edge list or a square matrix in any file that `read_matrix` reads.
        layout: ``"edges"``, ``"neighbours"``, ``"adjacency"`` or ``"weights"``, for a table that could be several.
        variable: Which array to take from a file that holds several.
        columns: The two columns of an edge list that hold a link's ends, by name or counted from 1.
        **options: ``encoding``, ``delimiter``, ``decimal`` and ``skip_rows``, where a text file leaves them open.
    """
    with about(path):
        found = _read(Path(path), layout, variable, columns, options)
        return found if isinstance(found, nx.Graph) else nx.Graph(_links(found.matrix))


def read_network(
    path: str | Path,
    layout: str | None = None,
    variable: str | None = None,
    *,
    columns: Sequence[str | int] | None = None,
    **options: Unpack[TextOptions],
) -> Network:
    """The network in a file. A matrix of mixing weights is used as it is; any other graph gets Metropolis weights.

    Args:
        path: GraphML, GEXF, GML or Pajek, or an edge list or a square matrix in any file that `read_matrix` reads.
        layout: ``"edges"``, ``"neighbours"``, ``"adjacency"`` or ``"weights"``, for a table that could be several.
        variable: Which array to take from a file that holds several.
        columns: The two columns of an edge list that hold a link's ends, by name or counted from 1.
        **options: ``encoding``, ``delimiter``, ``decimal`` and ``skip_rows``, where a text file leaves them open.
    """
    with about(path):
        found = _read(Path(path), layout, variable, columns, options)
        if isinstance(found, nx.Graph):
            return Network.from_graph(found)
        matrix, names = found
        require_connected(matrix, names)
        if layout == "weights" or (layout is None and _holds_mixing_weights(matrix)):
            return Network(matrix)
        if np.any(matrix.data != 1):
            warnings.warn("only the matrix's links are used, and they get Metropolis weights", stacklevel=2)
        return Network.from_adjacency(_links(matrix))


def _read(
    path: Path, layout: str | None, variable: str | None, columns: Sequence[str | int] | None, options: TextOptions
) -> Any:
    """A graph, or a square matrix."""
    if layout is not None:
        choice("layout", layout, LAYOUTS)
    if columns is not None and (layout := layout or "edges") != "edges":
        raise InputError(f'columns applies to an edge list, not to layout = "{layout}"')
    if holds_variables(path):
        name, value = pick_variable(read_variables(path), variable)
        if scipy.sparse.issparse(value):
            return _from_matrix_market(value, layout) if is_matrix_market(path) else _square(value)
        matrix = dense_matrix(name, value)
        rows, width = matrix.shape
        if layout != "edges" and (layout or width not in (2, 3) or rows <= width):
            return _square(matrix)
        cells = [[repr(entry).removesuffix(".0") for entry in row] for row in matrix.tolist()]
        return graph_from_edges(Table([Row(*row) for row in enumerate(cells, 1)], " ", ".", False), columns)
    if (graph := parse_graph(path, read_text(path, options.get("encoding")).content)) is not None:
        return graph
    if layout in ("adjacency", "weights"):
        return _from_table(read_table(path, **options, tidy=without_legend))
    table = read_table(path, **options, tidy=as_columns)
    if layout != "edges":
        refuse_metis(table)
    if layout == "neighbours" or (layout is None and path.suffix.lower() == ".adjlist"):
        return graph_from_neighbours(table)
    table = table if columns else without_counts(table)
    return graph_from_edges(table, columns) if (layout or _layout(table)) == "edges" else _from_table(table)


def _from_matrix_market(matrix: Any, layout: str | None) -> Any:
    """Collections of graphs use the format as an edge list, with ids from 1 and any values."""
    if layout in ("adjacency", "weights") or (
        layout is None and matrix.nnz and matrix.min() >= 0 and _holds_mixing_weights(matrix)
    ):
        return _square(matrix)
    links = _square(abs(matrix)).matrix
    if np.any(links.data != 1):
        warnings.warn("only the matrix's links are used, and they get Metropolis weights", stacklevel=2)
    triangular = not (scipy.sparse.triu(links, 1).nnz and scipy.sparse.tril(links, -1).nnz)
    graph = nx.from_scipy_sparse_array(links, create_using=nx.Graph if triangular else nx.DiGraph)
    return undirected(nx.convert_node_labels_to_integers(graph, 1), "Matrix Market")


def _matrix_body(table: Table) -> Table:
    body = table.numeric_body()
    numbered_columns = len(body.rows) == len(body.value_columns()) + 1 and is_count(body.rows[0].cells)
    return body.below(1) if numbered_columns else body


def _from_table(table: Table) -> _Square:
    """If rows and columns bear the same names, both are put in the order of the agents."""
    found = _matrix_body(table).labelled()
    if found.rows and found.columns:
        agents = Axis(agent_order(found.rows) if set(found.rows) == set(found.columns) else found.rows)
        found = found.along(agents, agents)
    return _square(found.values, found.rows or found.columns)


def _layout(table: Table) -> str:
    """Tell an edge list from a matrix by its header, its shape and, for a small square, its values."""
    last = table.rows[-1].cells
    if len(table.rows) == 1 and len(last) > 3 and not any(map(is_value, last)):
        raise InputError("there is no data below the header")
    if not any(map(is_value, table.column(1)[-2:] if len(last) > 1 else last)):
        return "edges"
    body = table.numeric_body()
    if any(set(header.cells[1:]) == set(body.column(0)) for header in body.headers) and len(body.rows) < body.width:
        return "adjacency"
    if body.width <= 3 and len(body.rows) > 4:
        return "edges"
    if named_ends(body) and not all(re.fullmatch(r"[01]?[.,]\d*[1-9]\d*", cell) for cell in body.rows[0].cells[:2]):
        return "edges"
    if body.width == 2 and not all(is_number(cell) for row in body.rows for cell in row.cells):
        return "edges"
    if len({len(row.cells) for row in body.rows}) > 1 and min(len(row.cells) for row in body.rows) == 2:
        return "edges"
    matrix = _matrix_body(table).without_labels()
    values = matrix.numbers()
    rows, columns = values.shape
    if columns > 3 and rows != columns:
        raise InputError(
            f"{rows} rows of {columns} numbers are not a square matrix; "
            'if a row is a link, set layout = "edges", or name its ends as in columns = [2, 3]'
        )
    if columns > 3 or (rows == columns and not is_number(last[0] or "0")):
        return "adjacency"
    if (values.max() <= 1 and (rows == columns or columns > 2)) or np.any(values[:, :2] % 1):
        return "adjacency"
    if rows == columns and np.array_equal(values, values.T) and not values.diagonal().any():
        if matrix.width < body.width:
            return "adjacency"
        raise InputError('the table may be an edge list or a matrix; set layout = "edges" or "adjacency"')
    return "edges"


def _square(matrix: Any, names: Sequence[object] = ()) -> _Square:
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"the matrix of a network must be square, not {matrix.shape[0]} x {matrix.shape[1]}; "
            'if a row is a link, set layout = "edges"'
        )
    limits.require_at_most("the number of agents", matrix.shape[0], limits.AGENTS)
    square = scipy.sparse.csr_array(matrix)
    square.data = array("the matrix", square.data)
    square.eliminate_zeros()
    limits.require_at_most("the number of links", square.nnz // 2, limits.LINKS)
    if np.any(square.data < 0):
        raise InputError("the matrix has negative entries; give the adjacency matrix, not the Laplacian")
    return _Square(square, names or range(1, square.shape[0] + 1))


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

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from files.saving import SEEDED, habits, write
from hypothesis import given
from hypothesis import strategies as st

from dpfoa.errors import InputError
from dpfoa.files.graphs import read_graph, read_network
from dpfoa.problem.network.weights import Network

KITE = nx.Graph([(0, 1), (1, 2), (2, 3), (1, 3)])


def links(graph):
    return nx.to_numpy_array(graph, weight=None).tolist()


@st.composite
def trees(draw):
    parents = draw(st.lists(st.integers(0, 100), min_size=1, max_size=13))
    return nx.Graph((parent % child, child) for child, parent in enumerate(parents, 1))


@SEEDED
@given(
    trees(),
    habits(),
    st.sampled_from([str, lambda k: k + 1, lambda k: 10 * k, lambda k: f"{k}.0", lambda k: f"Büro{k}"]),
    st.sampled_from([None, ["Source", "TARGET"], ["node_a", "node_b"], ["i", "j"]]),
    st.randoms(use_true_random=False),
)
def test_an_edge_list_survives_any_way_of_saving(tmp_path_factory, graph, habit, name, header, random):
    edges = [[name(end) for end in random.sample(edge, 2)] for edge in random.sample(list(graph.edges), len(graph) - 1)]
    assert links(read_graph(habit.save(tmp_path_factory.getbasetemp() / "edges.csv", edges, header))) == links(graph)


@SEEDED
@given(trees(), habits(), st.booleans())
def test_an_adjacency_matrix_survives_any_way_of_saving(tmp_path_factory, graph, habit, headed):
    header = [f"n{k}" for k in graph] if headed else None
    path = habit.save(tmp_path_factory.getbasetemp() / "adjacency.csv", links(graph), header)
    assert links(read_graph(path)) == links(graph)


def test_numeric_ids_go_in_numeric_order(tmp_path):
    assert list(read_graph(write(tmp_path / "a.txt", "10 2\n2 1\n1 0"))) == [0, 1, 2, 10]


@pytest.mark.parametrize(
    ("name", "save"),
    [
        ("a.edgelist", nx.write_edgelist),
        ("a.csv", lambda graph, path: nx.write_edgelist(graph, path, delimiter=",")),
        ("a.txt", nx.write_weighted_edgelist),
        ("a.GraphML", nx.write_graphml),
        ("a.graphml", lambda graph, path: nx.write_graphml(graph, path, encoding="utf-16")),
        ("a.txt", lambda graph, path: np.savetxt(path, links(graph))),
        ("a.npy", lambda graph, path: np.save(path, list(graph.edges))),
        ("a.mat", lambda graph, path: scipy.io.savemat(path, {"G": scipy.sparse.csc_array(links(graph))})),
        ("a.npz", lambda graph, path: scipy.sparse.save_npz(path, scipy.sparse.csr_array(links(graph)))),
    ],
)
@pytest.mark.parametrize("attributes", [{}, {"weight": 2, "colour": "dark red"}])
def test_what_libraries_write(tmp_path, name, save, attributes):
    graph = nx.path_graph(12)
    graph.add_edges_from([*graph.edges, (2, 10)], **attributes)
    save(graph, tmp_path / name)
    assert links(read_graph(tmp_path / name)) == links(graph)


@pytest.mark.parametrize(
    "content",
    [
        "Site plan\nFrom;To\nnorth;East\neast;SOUTH\nSouth;west\nEAST;West",
        "Zürich,Genève\nGENÈVE,Bâle\nBâle,Bern\nGenève,Bern",
        "a b\nb c\nc d\nb d\nd b\nd d",
        "node1,node2\nnode2,node3\nnode3,node4\nnode2,node4",
        "line,to_bus,from_bus\nL1,2,1\nL2,3,2\nL3,4,3\nL4,4,2",
        ",source,target\n0,0,1\n1,1,2\n2,2,3\n3,1,3",
        "Sender,Empfänger,km\n1,2,7\n2,3,7\n3,4,7\n2,4,7",
        ",a,b,c,d\na,0,1,0,0\nb,1,0,1,1\nc,0,1,0,1\nd,0,1,1,0",
        "node,d,c,b,a\na,0,0,1,0\nb,1,1,0,1\nc,1,0,1,0\nd,0,1,1,0",
        "d,c,b,a,node\n0,0,1,0,a\n1,1,0,1,b\n1,0,1,0,c\n0,1,1,0,d",
        ",bus1,bus10,bus2,bus3\nbus1,0,0,1,0\nbus10,0,0,1,1\nbus2,1,1,0,1\nbus3,0,1,1,0",
        "id,1,2,3,4\n1,0,1,0,0\n2,1,0,1,1\n3,0,1,0,1\n4,0,1,1,0",
        "0,1,2,3\n0,1,0,0\n1,0,1,1\n0,1,0,1\n0,1,1,0",
        "0 1 0 0\n0 0 1 1\n0 0 0 1\n0 0 0 0",
    ],
)
def test_ways_of_typing_one_graph(tmp_path, content):
    assert links(read_graph(write(tmp_path / "links.csv", content))) == links(KITE)


def test_a_code_page_matters_only_where_it_could_merge_agents(tmp_path):
    path = write(tmp_path / "links.csv", "Пенза,Липецк\n Пенза,Тверь".encode("cp1251"))
    assert links(read_graph(path)) == links(nx.star_graph(2))
    path = write(tmp_path / "links.csv", "ア,東\n東,ヂ".encode("cp932"))
    with pytest.raises(InputError, match="encoding = "):
        read_graph(path)
    assert list(read_graph(path, encoding="cp932")) == ["ア", "東", "ヂ"]


def test_mixing_weights_are_kept_and_other_weights_are_not(tmp_path):
    network = read_network(write(tmp_path / "w.csv", "0,75;0,25\n0,25;0,75"))
    assert network.weights.toarray().tolist() == [[0.75, 0.25], [0.25, 0.75]]
    for content in ("0 5 0 0\n5 0 2 3\n0 2 0 4\n0 3 4 0", "0 1 5\n1 2 2\n2 3 4\n1 3 3"):
        with pytest.warns(UserWarning, match="Metropolis"):
            network = read_network(write(tmp_path / "km.txt", content))
        assert (network.weights != Network.from_graph(KITE).weights).nnz == 0


@pytest.mark.filterwarnings("ignore:an edge list")
def test_a_small_square_that_could_be_either(tmp_path):
    path = write(tmp_path / "a.txt", "0 2 1\n2 0 3\n1 3 0")
    with pytest.raises(InputError, match="layout = "):
        read_graph(path)
    assert (len(read_graph(path, "adjacency")), len(read_graph(path, "edges"))) == (3, 4)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csv", "0,1\n2,3", "connected"),
        ("a.csv", "left,right\na,b\nb,c", "not connected.*skip_rows = 1"),
        ("a.csv", "source,target\n", "no data"),
        ("a.csv", "node,north,east,south,west\n", "no data"),
        ("a.csv", "from,to\nhall,\nstudy,", "a link needs two agents"),
        ("a.csv", "source,target\n,1\n1,2\n2,3", "line 2: a link needs two agents"),
        ("a.csv", "0,1\n1,2\n2\n2,3\n3,4", "line 3: a link needs two agents"),
        ("a.csv", "0,1\n1,2\n2,2.5\n2,3\n3,4", "line 3: .*not '2.5'"),
        ("a.txt", "Ring 3\n1 2\n2 3\n3 1", "'Ring' is no number.*skip_rows = 1"),
        ("a.csv", "0,1,0\n0,0,1\n1,0,0", r"links go both ways.*\(1, 2\)"),
        ("a.csv", "0,1,0\n1,0,1", "square"),
        ("a.csv", "0.5,0.5\n0.2,0.8", "column"),
        ("a.csv", "1,-1\n-1,1", "Laplacian"),
        ("a.graphml", "<graphml><graph", "not valid GraphML"),
        ("a.graphml", '<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entities"),
    ],
)
def test_faulty_graphs_name_the_file_and_the_cause(tmp_path, name, content, cause):
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        read_network(write(tmp_path / name, content))

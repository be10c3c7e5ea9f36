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
        ("a.gml", nx.write_gml),
        ("a.gexf", nx.write_gexf),
        ("a.net", nx.write_pajek),
        ("a.adjlist", nx.write_adjlist),
        ("a.mtx", lambda graph, path: scipy.io.mmwrite(path, scipy.sparse.coo_array(links(graph)))),
        ("a.graphml", lambda graph, path: nx.write_graphml(graph, path, encoding="utf-16")),
        ("a.txt", lambda graph, path: np.savetxt(path, links(graph))),
        ("a.npy", lambda graph, path: np.save(path, list(graph.edges))),
        ("a.mat", lambda graph, path: scipy.io.savemat(path, {"G": scipy.sparse.csc_array(links(graph))})),
        ("a.npz", lambda graph, path: scipy.sparse.save_npz(path, scipy.sparse.csr_array(links(graph)))),
    ],
)
@pytest.mark.parametrize("attributes", [{}, {"weight": 2, "colour": "dark red"}])
@pytest.mark.filterwarnings("ignore:Edge attribute")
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


@pytest.mark.parametrize(
    "content",
    [
        "id,node1,node2\n1,0,1\n2,1,2\n3,2,3\n4,1,3",
        "branch,fbus,tbus,r\n1,1,2,0.1\n2,2,3,0.1\n3,3,4,0.2\n4,2,4,0.1",
        "No,Bus A,Bus B\n1,x,y\n2,y,z\n3,z,w\n4,y,w",
        "year,country1,country2\n2001,A,B\n2001,B,C\n2002,C,D\n2002,B,D",
        "from_port,to_port\nA,B\nB,C\nC,D\nB,D",
        "('a', 'b', {'weight': 1})\n('b', 'c', {})\n('c', 'd', {})\n('b', 'd', {})",
        "key,u,v\n0,1,2\n0,2,3\n0,3,4\n0,2,4",
        "start_time,end_time,FromNodeId,ToNodeId\n5,6,1,2\n6,7,2,3\n7,8,3,4\n8,9,2,4",
        "from_lat,from_id,to_lat,to_id\n5.5,1,6.5,2\n6.5,2,7.5,3\n7.5,3,8.5,4\n6.5,2,8.5,4",
        "Line,From,To\nLine1,1,2\nLine2,2,3\nLine3,3,4\nLine4,2,4",
        "Line,From,To\nLine1,a,b\nLine2,b,c\nLine3,c,d\nLine4,b,d",
        '"from" "to"\n"1" 1 2\n"2" 2 3\n"3" 3 4\n"4" 2 4',
        '"d" "c" "b" "a"\n"a" 0 0 1 0\n"b" 1 1 0 1\n"c" 1 0 1 0\n"d" 0 1 1 0',
        "id,1,2,3,4\n4,0,1,1,0\n2,1,0,1,1\n3,0,1,0,1\n1,0,1,0,0",
        ",source,b,c,target\nsource,0,1,0,0\nb,1,0,1,1\nc,0,1,0,1\ntarget,0,1,1,0",
        "4 4\n1 2 1\n2 3 1\n3 4 1\n2 4 1",
        "Kite\n4 4\n0 1 1\n1 2 1\n2 3 1\n1 3 1",
        "4 4 4\n1 2\n2 3\n3 4\n2 4",
        "4\n1 2\n2 3\n3 4\n2 4",
        "a -> b\nb -> c\nc -> d\nb -> d",
        "1--2;\n2--3;\n3--4;\n2--4;",
        "New York <-> Boston\nBoston <-> Cape Cod\nCape Cod <-> Salem\nBoston <-> Salem",
        "Room 1 - Room 2\nRoom 2 - Room 3\nRoom 3 - Room 4\nRoom 2 - Room 4",
        "a -> b 1\nb -> c 1\nc -> d 1\nb -> d 1",
        "(0, 1),\n(1, 2),\n(2, 3),\n(1, 3)",
        "(0, 0) (0, 1) {}\n(0, 1) (1, 0) {}\n(1, 0) (1, 1) {'weight': 2}\n(0, 1) (1, 1) {}",
        "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 4\n2 1\n3 2\n4 3\n4 2",
        "# name: links\n# type: matrix\n# rows: 4\n# columns: 3\n 1 2 1\n 2 3 1\n 3 4 1\n 2 4 1",
        "*Vertices 4\n*Arcs\n1 2\n2 1\n*Edges\n2 3 1.5\n3 4\n2 4",
        '% kite\n*vertices 4\n1 "a b" 0.1 0.2\n2 "x"\n3 "x"\n*edgeslist\n2 1 3 4\n3 4',
        "*Network kite\n*Vertices 4\n*Matrix\n0 1 0 0\n1 0 1 1\n0 1 0 1.0\n0 1 1 0\n*Vector\n*Vertices 4\n1\n1\n2\n2",
        'Creator "me"\ngraph\n[\n'
        + "".join(f' node [ id {k} label "Genève" ]\n' for k in (1, 2, 3, 4))
        + "".join(f" edge [ source {j} target {k} ]\n" for j, k in ("12", "21", "23", "34", "24"))
        + "]",
    ],
)
def test_public_ways_of_writing_one_graph(tmp_path, content, recwarn):
    assert links(read_graph(write(tmp_path / "links.txt", content))) == links(KITE)
    assert not recwarn


@pytest.mark.parametrize(
    ("content", "cause", "settings"),
    [
        ("1,0,1\n2,1,2\n3,2,3\n4,1,3\n5,3,1", r"columns = \[1, 2\] or \[2, 3\]", {"columns": [2, 3]}),
        ("Nr,Anfang,Ende\nL1,a,b\nL2,b,c\nL3,c,d\nL4,b,d", "columns = ", {"columns": ["Anfang", "Ende"]}),
        ("L1 1 2\nL2 2 3\nL3 3 4\nL4 2 4", "columns = ", {"columns": [2, 3]}),
        ("20 1 2\n20 2 3\n40 3 4\n40 2 4", "columns = ", {"columns": [2, 3]}),
        ("e 1 2\ne 2 3\ne 3 4\ne 2 4", "columns = ", {"columns": [2, 3]}),
        ("a feeds b\nb feeds c\nc feeds d\nb feeds d", r"or \[1, 3\]", {"columns": [1, 3]}),
        ("4 4\n0 1\n1 2\n2 3\n1 3", "skip_rows = 1", {"skip_rows": 1}),
        ("9 7\n1 2 1\n2 3 1\n3 4 1\n2 4 1", "skip_rows = 1", {"skip_rows": 1}),
        ("1 2\n2 3 4\n3 4", 'layout = "neighbours"', {"layout": "neighbours"}),
        ("a: b\nb: c d\nc: d", 'layout = "neighbours"', {"layout": "neighbours"}),
    ],
)
def test_a_doubt_is_refused_and_its_setting_settles_it(tmp_path, content, cause, settings):
    path = write(tmp_path / "links.txt", content)
    with pytest.raises(InputError, match=cause):
        read_graph(path)
    assert links(read_graph(path, **settings)) == links(KITE)


def test_a_ring_with_small_weights_is_no_numbered_list(tmp_path):
    with pytest.warns(UserWarning, match="weights are not used"):
        ring = read_graph(write(tmp_path / "a.txt", "1 2 1\n2 3 1\n3 4 2\n4 5 1\n5 1 2"))
    assert links(ring) == links(nx.cycle_graph(5))


def test_open_switches_are_pointed_out(tmp_path):
    with pytest.warns(UserWarning, match="also the 1 whose status is off"):
        read_graph(write(tmp_path / "a.csv", "from,to,status\n1,2,1\n2,3,1\n3,1,0"))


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
        ("a.csv", "10,20\n40,50\n50,60", "agent 10 cannot reach agent 40"),
        ("a.csv", ",x,y,z\nx,0,1,0\ny,1,0,0\nz,0,0,0", "agent x cannot reach agent z"),
        ("a.csv", ",y,x,zz\nx,1,0,1\ny,0,1,1\nz,1,1,0", "labels must be matched, but 'zz'"),
        ("a.net", "*Vertices 3\n*Edges\n1 2", "agent 1 cannot reach agent 3"),
        ("a.net", "*Vertices 2\n*Edges\n1 3", "not valid Pajek.*outside 1 to 2"),
        ("a.gml", "graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "not valid GML"),
        ("a.dot", "graph G {\n a -- b\n}", "DOT and JSON are not read"),
        ("a.txt", "a -> b -> c", "chain of links"),
        ("a.csv", "left,right\na,b\nb,c", "not connected.*skip_rows = 1"),
        ("a.csv", "source,target\n", "no data"),
        ("a.csv", "id,node1,node2\n", "no data"),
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


@pytest.mark.parametrize("layout", [None, "neighbours"])
@pytest.mark.parametrize(
    "content", ["4 4\n2\n1 3 4\n2 4\n2 3", "4 4\n2 4\n1 3\n2 4\n1 3", "% weights\n3 2 011\n7 2 5\n7 1 5 3 6\n7 2 6"]
)
def test_a_metis_graph_is_named_and_not_misread(tmp_path, content, layout):
    with pytest.raises(InputError, match="METIS"):
        read_graph(write(tmp_path / "mesh.graph", content), layout)


def test_an_unknown_pajek_section_is_not_skipped(tmp_path):
    with pytest.raises(InputError, match=r"the section \*Links is unknown"):
        read_graph(write(tmp_path / "a.net", "*Vertices 3\n*Edges\n1 2\n2 3\n*Links\n1 3"))


def test_a_stray_full_stop_makes_no_new_agent(tmp_path):
    with pytest.raises(InputError, match=r"line 2: are 'dam\.' and 'dam' one agent"):
        read_graph(write(tmp_path / "a.csv", "from,to\nmill,dam.\ndam,weir\nweir,mill"))

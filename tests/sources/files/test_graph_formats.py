import gzip

import igraph
import networkx as nx
import pytest

from tests.sources.files.support import TRIANGLE, WEIGHTED, cases, edges, names, notes

GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="w" for="edge" attr.name="weight" attr.type="double"/>
<key id="m" for="node" attr.name="mail" attr.type="string"/>
<graph edgedefault="directed">
<node id="c"><data key="m">c@x</data></node><node id="a"><data key="m">a@x</data></node>
<node id="b"><data key="m">b@x</data></node>
<edge source="a" target="b"><data key="w">1.5</data></edge>
<edge source="b" target="c"><data key="w">2</data></edge>
<edge source="c" target="a"><data key="w">1250.25</data></edge>
</graph></graphml>"""
GML = """Creator "a program"
graph [
node [ id 5 label "a" ] node [ id 6 label "b" ] node [ id 7 label "c" ]
edge [ source 5 target 6 weight 1.5 ] edge [ source 6 target 7 weight 2 ]
edge [ source 7 target 5 weight 1250.25 ] ]"""
PAJEK = '% remark\n*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Edges\n1 2 1.5\n2 3 2\n3 1 1250.25\n'
MATRIX = "%%MatrixMarket matrix coordinate real symmetric\n% remark\n4 4 2\n2 1 1.5\n3 2 2e0\n"


@pytest.mark.parametrize(
    "content",
    **cases(
        graphml=GRAPHML,
        graphml_gzip=gzip.compress(GRAPHML.encode()),
        graphml_utf16=GRAPHML.replace("UTF-8", "UTF-16").encode("utf-16"),
        graphml_text_weights=GRAPHML.replace("double", "string"),
        gml=GML,
        gml_byte_order_mark=GML.encode("utf-8-sig"),
        pajek=PAJEK,
        pajek_cr=PAJEK.replace("\n", "\r"),
    ),
)
def test_formats_are_recognised_by_content(read, content):
    assert edges(read(content)) == TRIANGLE
    assert edges(read(content, weight="weight")) == WEIGHTED


@pytest.mark.parametrize("kind", ["graphml", "gml", "pajek"])
def test_what_igraph_writes_keeps_its_names(read, tmp_path, kind):
    graph = igraph.Graph.TupleList([("007", "7"), ("7", "NA")])
    graph.write(str(tmp_path / "written"), format=kind)
    assert edges(read((tmp_path / "written").read_bytes())) == {("007", "7"), ("7", "NA")}


def test_a_declared_encoding_is_obeyed(read):
    content = GRAPHML.replace("UTF-8", "ISO-8859-1").replace('"a"', '"\xe5"')
    assert "\xe5" in names(read(content.encode("latin-1")))


def test_gml_character_references_are_decoded(read):
    assert "Jos\xe9" in names(read(GML.replace('"a"', '"Jos&#233;"')))


def test_pajek_nodes_without_names_go_by_number(read):
    assert edges(read("*Vertices 3\n*Edges\n1 2\n2 3\n")) == {("1", "2"), ("2", "3")}


def test_nodes_that_share_a_label_are_not_merged(read, refusal, caplog):
    content = GML.replace('"b"', '"a"')
    assert names(read(content)) == ["5", "6", "7"]
    assert "2 nodes share 'a'" in caplog.text
    assert "2 nodes share 'a'" in refusal(content, key="label")


def test_a_key_chooses_the_names(read, refusal):
    assert names(read(GRAPHML, key="mail")) == ["a@x", "b@x", "c@x"]
    assert "Did you mean 'mail'?" in refusal(GRAPHML, key="email")


def test_a_missing_attribute_is_a_missing_weight(read, refusal):
    content = GML.replace(" weight 2 ", " ")
    assert "1 of the 3 weights is missing" in refusal(content, weight="weight")
    assert "from 'b' to 'c'" in refusal(content, weight="weight")
    assert edges(read(content, weight="weight", default_weight=2)) == WEIGHTED
    assert "The edges have 'weight'" in refusal(content, weight="amount", default_weight=2)


@pytest.mark.parametrize(
    ("content", "kind"), [(GRAPHML[:-30], "GraphML"), (GML[:-9], "GML"), (PAJEK + "1 9\n", "Pajek")]
)
def test_a_broken_file_is_refused(refusal, content, kind):
    assert f"not valid {kind}" in refusal(content)


def test_matrix_market_size_is_no_edge_and_counts_isolated_nodes(read):
    graph = read(MATRIX, weight="3")
    assert edges(graph) == {("1", "2"): 1.5, ("2", "3"): 2}
    assert names(graph) == ["1", "2", "3", "4"]
    assert read(MATRIX).weight is None


def test_matrix_market_pattern_without_a_banner(read):
    assert edges(read("3 3 2\n1 2\n2 3\n", name="graph.mtx")) == {("1", "2"), ("2", "3")}


def test_a_rectangular_matrix_is_bipartite(read):
    content = "%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 1\n"
    assert edges(read(content)) == {("column:1", "row:1")}


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("4 4 2", "4 4 3", "Line 3 ('4 4 3') promises 3 entries"),
        ("3 2 2e0", "5 2 2", "Line 5 ('5 2 2') is outside the matrix"),
        ("3 2 2e0", "3 0 2", "Line 5 ('3 0 2') is outside the matrix"),
        ("4 4 2\n", "", "Line 3 ('2 1 1.5') should give"),
        ("coordinate", "array", "dense"),
    ],
)
def test_a_broken_matrix_is_refused(refusal, old, new, expected):
    assert expected in refusal(MATRIX.replace(old, new))


def written(graph, form):
    return "\n".join(getattr(nx, f"generate_{form}")(graph))


@pytest.mark.parametrize("form", ["graphml", "gexf", "gml"])
@pytest.mark.parametrize(
    "times",
    [["2024-03-01", "2024-03-02T10:00:00Z"], [1709251200000, 1709373600000]],
    ids=["text", "milliseconds"],
)
def test_an_edge_attribute_says_when(read, refusal, form, times):
    graph = nx.Graph([("a", "b", {"at": times[0]}), ("b", "c", {"at": times[1]}), ("c", "d")])
    late = read(written(graph, form), time="at", since="2024-03-02")
    assert (edges(late), late.columns) == ({("b", "c")}, {"time": "at"})
    assert "1 edge has no time" in notes(late)
    assert "No edge has the attribute 'when'" in refusal(written(graph, form), time="when")


def test_formats_without_times_refuse_the_option(refusal):
    assert "No edge has the attribute 'at'" in refusal(PAJEK, time="at")
    assert "Matrix Market file has no times" in refusal(MATRIX, time="3")


def test_each_spell_of_a_gexf_edge_is_an_event(read):
    graph = nx.Graph([("a", "b", {"spells": [(1, 2), (5, 6)]}), ("b", "c", {"start": 3})])
    timed = read(written(graph, "gexf"), time="start")
    assert sorted(timed.timeline.direct.time) == [1, 3, 5]
    assert "count once for each" in notes(timed)
    listed = written(nx.Graph(["ab"]), "gexf").replace("<edge ", '<edge timestamps="&lt;[4, 8]>" ')
    assert sorted(read(listed, time="timestamp").timeline.direct.time) == [4, 8]


def test_gexf_nodes_that_share_an_id_are_refused(refusal):
    content = written(nx.path_graph(3), "gexf").replace('<node id="2"', '<node id="1"')
    assert "several nodes have the id '1'" in refusal(content)


def test_graphml_with_mixed_types_and_long_ids(read):
    graph = nx.Graph([(*pair, {"weight": weight}) for pair, weight in WEIGHTED.items()])
    cards = {name: 2**60 + at for at, name in enumerate(graph)}
    nx.set_node_attributes(graph, cards, "card")
    assert edges(read(written(graph, "graphml"), weight="weight")) == WEIGHTED
    assert names(read(written(graph, "graphml"), key="card")) == list(map(str, cards.values()))

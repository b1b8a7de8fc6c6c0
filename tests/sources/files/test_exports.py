"""What other programs write by default. Python's libraries write theirs here and now."""

import json

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet
import pytest
import scipy.io

from dcks_neo4j import InputError, read_graph
from tests.sources.files.support import PAID, PAYMENTS, RING, cases, edges, lines, names, notes

NETWORK = nx.Graph(
    [(one, other, {"weight": amount, "via": "a, b"}) for one, other, amount in PAYMENTS]
)
FRAME = pd.DataFrame(PAYMENTS, columns=["source", "target", "weight"])
IGRAPH = igraph.Graph.TupleList(PAYMENTS, weights=True)
NUMBER = {name: at for at, name in enumerate(NETWORK)}


@pytest.fixture
def written(tmp_path):
    def written(write):
        write(path := str(tmp_path / "export"))
        return path

    return written


@pytest.mark.parametrize(
    "write",
    **cases(
        networkx_edgelist=lambda path: nx.write_edgelist(NETWORK, path),
        networkx_commas=lambda path: nx.write_edgelist(NETWORK, path, delimiter=","),
        networkx_tabs=lambda path: nx.write_edgelist(NETWORK, path, delimiter="\t"),
        networkx_numpy=lambda path: nx.write_edgelist(
            nx.Graph([(a, b, {"weight": np.float64(w)}) for a, b, w in PAYMENTS]), path
        ),
        networkx_graphml=lambda path: nx.write_graphml(NETWORK, path),
        networkx_gml=lambda path: nx.write_gml(NETWORK, path),
        networkx_gexf=lambda path: nx.write_gexf(NETWORK, path),
        networkx_pajek=lambda path: nx.write_pajek(NETWORK, path),
        pandas=FRAME.to_csv,
        pandas_own_words=FRAME.set_axis(["wer", "wem", "weight"], axis=1).to_csv,
        pandas_saved_twice=lambda path: FRAME.reset_index(names="Unnamed: 0").to_csv(path),
        pandas_matrix=nx.to_pandas_adjacency(NETWORK).to_csv,
        pandas_parquet=FRAME.astype({"source": "category"}).iloc[::-1].to_parquet,
        pandas_feather=FRAME.to_feather,
        polars=pl.DataFrame(FRAME).write_csv,
        polars_parquet=pl.DataFrame(FRAME).write_parquet,
        polars_ipc=pl.DataFrame(FRAME).cast({"source": pl.Categorical}).write_ipc,
        arrow=lambda path: pyarrow.csv.write_csv(pa.table(FRAME), path),
        igraph_graphml=IGRAPH.write_graphml,
        igraph_gml=IGRAPH.write_gml,
        igraph_pajek=IGRAPH.write_pajek,
    ),
)
def test_a_library_writes_names_and_weights(written, write):
    path = written(write)
    assert edges(read_graph(path)) == set(PAID)
    assert edges(read_graph(path, weight="weight")) == PAID


@pytest.mark.parametrize(
    "write",
    **cases(
        networkx_adjlist=lambda path: nx.write_adjlist(NETWORK, path),
        networkx_bare=lambda path: nx.write_edgelist(NETWORK, path, data=False),
        networkx_weighted=lambda path: nx.write_weighted_edgelist(NETWORK, path),
        pandas_nameless=pd.DataFrame(PAYMENTS).to_csv,
        igraph_ncol=IGRAPH.write_ncol,
    ),
)
def test_a_library_writes_names(written, write):
    assert edges(read_graph(written(write))) == set(PAID)


def test_scipy_writes_a_matrix(tmp_path):
    scipy.io.mmwrite(tmp_path / "m.mtx", nx.to_scipy_sparse_array(NETWORK))
    graph = read_graph(tmp_path / "m.mtx", weight="value")
    assert (graph.edge_count, graph.weight.sum()) == (len(PAID), sum(PAID.values()))


SPACED = nx.relabel_nodes(NETWORK, lambda name: f"{name} {name[::-1]}son")


@pytest.mark.parametrize(
    ("write", "expected"),
    **cases(
        spaces=(lambda path: nx.write_edgelist(SPACED, path), "names contain the delimiter"),
        spaces_bare=(lambda path: nx.write_edgelist(SPACED, path, data=False), "contain spaces"),
        spaces_weighted=(lambda path: nx.write_weighted_edgelist(SPACED, path), "contain spaces"),
        spaces_adjlist=(lambda path: nx.write_adjlist(SPACED, path), "contain the delimiter"),
        tuples=(lambda path: nx.write_edgelist(nx.grid_2d_graph(3, 3), path), "the delimiter"),
        multiline=(lambda path: nx.write_multiline_adjlist(NETWORK, path), "multiline adjacency"),
        bare_matrix=(lambda path: np.savetxt(path, nx.to_numpy_array(NETWORK)), "adjacency matrix"),
        igraph_matrix=(IGRAPH.write_adjacency, "adjacency matrix"),
        lgl=(IGRAPH.write_lgl, "LGL"),
        dot=(IGRAPH.write_dot, "Graphviz"),
        graph6=(lambda path: nx.write_graph6(NETWORK, path), "graph6"),
        pickle=(FRAME.to_pickle, "pickle"),
        json=(FRAME.to_json, "JSON"),
    ),
)
def test_a_form_that_is_not_read_is_named(written, write, expected):
    with pytest.raises(InputError, match=expected):
        read_graph(written(write))


def apoc_csv(rows=PAYMENTS):
    nodes = [f'"{at}",":Account","9","{name}","web","x",,,,' for name, at in NUMBER.items()]
    links = [f',,,,,,"{NUMBER[a]}","{NUMBER[b]}","PAID","{w}"' for a, b, w in rows]
    header = '"_id","_labels","amount","name","source","target","_start","_end","_type","amount"'
    return "\n".join([header, *nodes, *links])


def apoc_graphml():
    keys = [("name", "node"), ("id", "node"), ("label", "edge"), ("amount", "edge")]
    return "\n".join(
        [
            '<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
            *(f'<key id="{key}" for="{kind}" attr.name="{key}"/>' for key, kind in keys),
            '<graph id="G" edgedefault="directed">',
            *(
                f'<node id="n{at}" labels=":A"><data key="labels">:A</data>'
                f'<data key="name">{name}</data><data key="id">{at % 2}</data></node>'
                for name, at in NUMBER.items()
            ),
            *(
                f'<edge source="n{NUMBER[a]}" target="n{NUMBER[b]}" label="PAID">'
                f'<data key="label">PAID</data><data key="amount">{w}</data></edge>'
                for a, b, w in PAYMENTS
            ),
            "</graph></graphml>",
        ]
    )


def apoc_query():
    def node(name):
        return {"type": "node", "id": str(NUMBER[name]), "properties": {"name": name}}

    rows = [
        (node(a), {"type": "relationship", "properties": {"amount": w}, "start": node(a)}, node(b))
        for a, b, w in PAYMENTS
    ]
    return pd.DataFrame(rows, columns=list("arb")).map(json.dumps).to_csv(index=False)


@pytest.mark.parametrize(
    "content",
    **cases(
        apoc_graphml=apoc_graphml(),
        apoc_query=apoc_query(),
        browser=lines(
            '"(:A {{n: 3,name: {0}}})","[:PAID {{amount: {2},at: 1}}]","(:A {{n: 3,name: {1}}})"',
            "n,r,m",
        ),
        browser_json=lines(
            '"{{""name"":""{0}""}}","{{""amount"":{2}}}","{{""name"":""{1}""}}"', "a,r,b"
        ),
        browser_quotes=lines('"""{0}""","""{1}""",{2}', "a.name,b.name,amount"),
        cypher_shell=lines('"{0}", {2}, "{1}"', "a.name, amount, b.name"),
        r_csv=lines('"{n}","{0}","{1}",{2}', '"","V1","V2","amount"'),
        r_csv2=lines('"{n}";"{0}";"{1}";{2}', '"";"from";"to";"amount"').replace(".", ","),
        r_table=lines('"{n}" "{0}" "{1}" {2}', '"V1" "V2" "amount"'),
        cytoscape_table=lines(
            '"1{n}","{2}","pp","{0} (pp) {1}","false"',
            '"SUID","amount","interaction","name","selected"',
        ),
        string=lines("{0}\t{1}\t9606.{0}\t9606.{1}\t{2}", "#node1\tnode2\tid1\tid2\tamount"),
        string_links=lines("{0} {1} {2}", "protein1 protein2 amount"),
    ),
)
def test_an_export_with_amounts(read, content):
    assert edges(read(content)) == set(PAID)
    assert edges(read(content, weight="amount")) == PAID


def test_apoc_lists_nodes_above_relationships(read, refusal):
    assert edges(read(apoc_csv())) == set(PAID)
    assert "go by their 'name'" in notes(read(apoc_csv()))
    ids = [str(at) for at in range(len(NUMBER))]
    assert names(read(apoc_csv(), key="_id")) == ids
    twins = read(apoc_csv().replace('"ana"', '"ben"'))
    assert names(twins) == ids
    assert "'name' does not name the nodes: some have the same one" in notes(twins)
    assert edges(read(apoc_csv(), key="name", weight="amount")) == PAID
    assert "some have the same one" in refusal(apoc_csv(), key="source")
    assert "Did you mean 'name'?" in refusal(apoc_csv(), key="nme")
    assert "Line 12 (" in refusal(apoc_csv([PAYMENTS[0], ("ben", "dev", "?")]), weight="amount")


def test_apoc_nodes_in_two_columns_go_by_their_properties(read):
    def node(number, **properties):
        return json.dumps({"id": number, "labels": ["A"], "properties": properties})

    zoe, ben = node(0, name='Zo\xeb "Z", Jr', id=70), node(1, name="ben", id=71)
    content = pd.DataFrame([(zoe, ben)], columns=["a", "b"]).to_csv(index=False)
    assert names(read(content)) == ['Zo\xeb "Z", Jr', "ben"]
    assert names(read(content, key="id")) == ["70", "71"]
    films = pd.DataFrame([(ben, node(2, title="Up"))], columns=["a", "b"])
    assert names(read(films.to_csv(index=False))) == ["Up", "ben"]


def test_browser_nodes_that_share_a_name_are_not_merged(read, refusal):
    content = lines("(:P {{name: {0}}}),[:R],(:Q {{name: {1}}})", "a,r,b")
    assert {"(:P {name: ben})", "(:Q {name: ben})"} <= set(names(read(content)))
    assert "some have the same one" in refusal(content, key="name")


def test_browser_paths_are_named(refusal):
    assert "list of paths" in refusal(lines("(:A {{n: {0}}})-[:R]->(:A {{n: {1}}})", "p"))


NEIGHBOURS = [line.split() for line in nx.generate_adjlist(NETWORK)]


@pytest.mark.parametrize(
    ("content", "name", "form"),
    **cases(
        gephi=("\n".join(map(";".join, NEIGHBOURS)), "g.csv", "adjacency list"),
        by_suffix=("\n".join(map(" ".join, NEIGHBOURS)), "g.adjlist", "adjacency list"),
        sif=(
            "\n".join(" ".join([a, "pp", *rest] if rest else [a]) for a, *rest in NEIGHBOURS),
            "g.txt",
            "SIF",
        ),
        sif_by_suffix=(lines("{0}\ttype {n}\t{1}"), "g.sif", "SIF"),
        sif_with_a_plain_type=(lines("{0} interaction {1}") + "kim\n", "g.sif", "SIF"),
        gephi_matrix=(nx.to_pandas_adjacency(NETWORK).to_csv(sep=";"), "g.csv", "matrix"),
        r_matrix=(
            nx.to_pandas_adjacency(NETWORK).to_csv(sep=" ", quoting=2, index_label=False),
            "g.txt",
            "matrix",
        ),
    ),
)
def test_many_edges_a_line(read, content, name, form):
    graph = read(content, name)
    assert edges(graph) == set(PAID)
    assert form in notes(graph)


def test_an_adjacency_list_in_doubt_is_named(refusal):
    assert "adjacency list" in refusal("\n".join(map(" ".join, NEIGHBOURS)))


def test_gexf_leaves_out_weights_of_one(read):
    nodes = "".join(f'<node id="{at}" label="{name}"/>' for at, name in enumerate(RING))
    links = '<edge source="0" target="1"/><edge source="1" target="2" weight="2.5"/>'
    content = (
        f'<gexf version="1.3"><graph><nodes>{nodes}</nodes><edges>{links}</edges></graph></gexf>'
    )
    assert edges(read(content, weight="weight")) == {("ana", "ben"): 1, ("ben", "cleo"): 2.5}


def test_parquet_names_are_text_and_its_gaps_are_located(written):
    table = pa.table({"src": [7, 8, -1], "dst": [8.0, 9.0, 7.0], "w": [1.0, None, 2.0]})
    path = written(lambda path: pyarrow.parquet.write_table(table, path))
    assert edges(read_graph(path)) == {("7", "8"), ("8", "9"), ("-1", "7")}
    with pytest.raises(InputError, match="Row 2 has one"):
        read_graph(path, weight="w")


def test_parquet_cut_short(refusal):
    assert "damaged or cut short" in refusal(FRAME.to_parquet()[:-20])

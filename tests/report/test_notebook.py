"""Results as a table of members, and as a drawing."""

import html
import re

import networkx as nx
import polars as pl

from dcks_neo4j import dense_groups, densest_subgraph, densest_subgraphs
from dcks_neo4j.model.subgraph import Groups
from tests.report.support import chains, overlapping
from tests.sources.files.support import PAYMENTS, RING


def test_one_group_is_a_table_of_its_members():
    table = densest_subgraph(PAYMENTS, 4, weights=True).to_pandas()
    assert sorted(table.node) == RING
    assert (table.degree.tolist(), table.weight.tolist()) == ([3] * 4, [15] * 4)


def test_several_groups_are_one_table_in_the_callers_names():
    groups = densest_subgraphs(nx.grid_2d_graph(2, 6), 4, top=2)
    table = groups.to_pandas()
    for group in groups:
        assert sorted(table.node[table["rank"] == group.rank]) == sorted(group.nodes)
    assert pl.DataFrame(groups.to_records())["rank"].to_list() == [1] * 4 + [2] * 4


def test_no_groups_are_an_empty_table():
    groups = dense_groups(nx.path_graph(30))
    assert (groups, groups.to_records(), groups._repr_html_()) == ([], [], None)
    assert "node" in groups.to_pandas()


def test_a_notebook_gets_the_page_in_a_frame_that_no_name_can_leave():
    odd = '"></iframe><script>'
    shown = densest_subgraph([("ana", "ben"), ("ben", odd)], 3)._repr_html_()
    frame = re.fullmatch(r'<iframe [^<>]*srcdoc="([^"<>]*)"[^<>]*></iframe>', shown)
    page = html.unescape(frame[1])
    assert 'class="group"' in page
    assert '<base href="about:srcdoc">' in page
    assert "ana" in page
    assert odd not in page


def test_a_notebook_gets_only_the_first_of_many_groups_and_is_told_so():
    shown = Groups(chains(400).subgraphs)._repr_html_()
    assert "400 groups that stand out" in shown
    assert "These are the first 50 groups" in shown
    assert "1 node is in no group" in shown
    assert len(shown) < 1.01 * len(Groups(chains(51).subgraphs)._repr_html_())


def test_a_table_has_a_row_for_each_membership_and_counts_the_ungrouped():
    table = Groups(overlapping().subgraphs).to_pandas()
    assert table[table.node == "cy"][["rank", "weight"]].values.tolist() == [[1, 5], [2, 9]]
    assert set(table.ungrouped) == {1}


def test_the_nodes_outside_one_group_of_many_are_not_called_ungrouped():
    group = overlapping().subgraphs[1]
    assert "ungrouped" not in group.to_pandas()
    assert "in no group" not in group._repr_html_()

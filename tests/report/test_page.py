"""The page, in headless Chromium with its network switched off."""

import itertools
import random

import igraph
import numpy as np
import pytest

from dcks_neo4j.model.write_summary import WriteSummary
from dcks_neo4j.report import section
from dcks_neo4j.report.page import write_profile_html
from tests.report.support import (
    BOW_TIE,
    bow_tie,
    discounted,
    findings_of,
    graph_of,
    group_of,
    nothing,
    profile,
    sharing,
    stable_write,
    star_of,
)


def crowd(count, share):
    dice = random.Random(0)
    names = [f"Member {at:04}" for at in range(count)]
    pairs = [pair for pair in itertools.combinations(names, 2) if dice.random() < share]
    pairs += itertools.pairwise(names)
    return findings_of(group_of(graph_of([(*pair, dice.randint(1, 999)) for pair in pairs])))


def test_the_page_shows_the_group_and_its_figures(visit):
    page = visit(bow_tie(slack=0.5, browser_queries=["MATCH (n) WHERE n.a < 3 RETURN n"]))
    assert page.texts(".verdict") == ["within 2.3% of the best possible"]
    assert page.texts(".members td:first-child") == ["cy", "ed", "di", "bo", "al"]
    assert page.texts(".names li") == ["cy"]
    assert page.texts(".scores td:last-child") == ["10.75", "21.50", "21.50", "22"]
    assert page.texts("pre") == ["MATCH (n) WHERE n.a < 3 RETURN n"]
    drawn = page.drawn(
        "graph.edges().map((e) => [...e.connectedNodes().map((n) => n.style('label')).sort(),"
        " Number(e.style('label'))])"
    )
    assert sorted(map(tuple, drawn)) == BOW_TIE


def test_users_text_does_nothing(visit):
    names = [
        "<script>window.hit=1</script>",
        "</script><img src=x onerror='window.hit=1'>",
        "<!--<script>",
        '"><b>&amp;',
        "__proto__",
    ]
    written = WriteSummary(names[1], None, 1, names, [])
    page = visit(star_of(names, notes=names, written=written, browser_queries=[names[1]]))
    page.click(".members tbody tr:nth-child(3)")
    assert page.browser.execute_script("return [window.hit, document.images.length]") == [None, 0]
    assert set(page.texts(".members td:first-child")) == {"hub", *names}
    assert set(page.drawn("graph.nodes().map((n) => n.data('name'))")) == {"hub", *names}
    assert page.texts(".note") == names
    assert page.texts("pre") == [names[1]]


@pytest.mark.parametrize(("count", "share"), [(30, 0.9), (40, 0.05), (100, 0.1), (400, 0.9)])
def test_every_name_is_legible_and_none_covers_another(visit, count, share):
    page = visit(crowd(count, share))
    boxes = page.drawn(
        "graph.nodes().map((n) => n.renderedBoundingBox({includeNodes: false,"
        " includeOverlays: false}))"
    )
    width, height = page.drawn("[graph.width(), graph.height()]")
    assert len(boxes) == count
    assert all(0 <= box["x1"] < box["x2"] <= width for box in boxes)
    assert all(0 <= box["y1"] < box["y2"] <= height for box in boxes)
    assert page.drawn("graph.nodes()[0].numericStyle('font-size') * graph.zoom()") >= 9.5
    # Each box has a margin of four pixels around its text.
    assert not [
        (one, other)
        for one, other in itertools.combinations(boxes, 2)
        if all(
            min(one[axis + "2"], other[axis + "2"]) - max(one[axis + "1"], other[axis + "1"]) > 8
            for axis in "xy"
        )
    ]


def test_long_names_keep_the_end_that_tells_them_apart(visit):
    page = visit(star_of([f"the-same-very-long-start-of-a-name-{at}" for at in range(9)]))
    labels = page.drawn("graph.nodes().map((n) => n.style('label'))")
    assert len(set(labels)) == 10
    assert max(map(len, labels)) < 36


def test_a_dense_group_shows_a_connected_part_and_the_rest_on_request(visit):
    page = visit(crowd(80, 0.9))
    ends = page.drawn("graph.edges().map((e) => [e.data('source'), e.data('target')])")
    shown = igraph.Graph.TupleList(ends)
    assert (shown.vcount(), shown.ecount(), shown.is_connected()) == (80, 1000, True)
    assert "1,000 of the" in page.texts("figcaption")[0]
    page.click(".members tbody tr")
    degree = int(page.texts(".members td:nth-child(2)")[0])
    # Cytoscape applies a change of class with its next frame.
    page.wait(lambda: page.drawn("graph.edges(':visible').length") == degree)
    page.click(".members tbody tr")
    page.wait(lambda: page.drawn("graph.edges(':visible').length") == 1000)


def test_a_huge_group_draws_its_top_and_lists_everyone(visit, monkeypatch):
    monkeypatch.setattr(section, "_MOST_DRAWN", 3)
    page = visit(bow_tie())
    assert page.drawn("graph.nodes().map((n) => n.data('name'))") == ["cy", "ed", "di"]
    assert "3 members of highest degree" in page.texts("figcaption")[0]
    page.click(".members tbody tr:nth-child(5)")


@pytest.mark.parametrize("names", [["a"], ["a", "b", "c"]])
def test_groups_without_weight_are_drawn(visit, names):
    findings = findings_of(group_of(graph_of([("a", "b", 0), ("b", "c", 0)]), names))
    assert visit(findings).drawn("graph.nodes().length") == len(names)
    assert len(visit(findings, write_profile_html).texts(".point")) == 1


def test_the_profile_marks_the_drops(visit):
    page = visit(profile(), write_profile_html)
    assert [text[:5] for text in page.texts("svg .drop")] == ["k = 4", "k = 5"]
    assert page.texts("svg text.peak") == ["k = 4"]
    cells = ["4", "3.00", "3.00", "100%", "6", "3.9", "92.3%", "optimal", "\u25bc 6.7%"]
    assert page.texts("tr.peak td") == cells


def test_the_scores_are_folded_away_and_in_the_objectives_units(visit):
    page = visit(discounted())
    assert not page.browser.find_element("css selector", ".scores").is_displayed()
    page.click("summary")
    assert page.browser.find_element("css selector", ".scores").text.endswith(
        "0.75\nUpper bound\n1"
    )
    assert "100% of their edges stay inside" in page.texts(".context")[0]


def test_no_group_is_a_statement(visit):
    page = visit(nothing(notes=["Chance explains the rest."]))
    assert page.texts("h1, .note") == ["No group stands out", "Chance explains the rest."]


def test_shared_nodes_are_drawn_in_place_of_the_edges_that_they_make(visit):
    page = visit(sharing())
    edges = page.drawn("graph.edges().map((e) => e.connectedNodes().map((n) => n.data('name')))")
    assert {"+".join(sorted(edge)) for edge in edges} == {
        *["Phone 555+al", "Phone 555+bo", "Phone 555+cy", "Card visa-1+cy", "Card visa-1+di"],
        "di+ed",
    }
    assert page.texts(".shared td:last-child") == ["cy, al, bo", "cy, di"]
    page.drawn("void graph.nodes('[?shared]')[0].emit('tap')")
    assert page.texts(".selection") == ["Phone 555: shared by 3"]


def test_a_stable_write_says_what_became_of_each_group(visit):
    page = visit(stable_write())
    assert page.column("No.") == ["7, changed", "8, new"]
    assert page.texts(".changes li")[-1] == "No. 3 is gone"
    page.open(2)
    assert page.texts(".status") == ["no. 8, new"]


def test_the_matrix_has_a_cell_for_each_edge_and_no_other(visit):
    from selenium.webdriver import ActionChains

    findings = crowd(12, 0.6)
    page = visit(findings)
    names = page.texts(".matrix text[text-anchor]")
    filled = page.browser.execute_script("""
        const shades = [...document.querySelectorAll('.matrix [class^=shade]')];
        const places = [...Array(12).keys()];
        return places.flatMap((y) => places.map((x) => [y, x])).filter(([y, x]) =>
          shades.some((path) => path.isPointInFill(new DOMPoint(x + 0.5, y + 0.5))));
    """)
    graph = findings.graph
    edges = set(zip(*map(graph.nodes.identities, (graph.source, graph.target)), strict=True))
    assert {(names[y], names[x]) for y, x in filled} == edges | {edge[::-1] for edge in edges}
    middle = page.browser.find_element("css selector", ".matrix g")
    ActionChains(page.browser, duration=0).move_to_element(middle).perform()
    assert set(page.texts(".pair")[0].split(" and ")) <= set(names[5:7])


@pytest.mark.parametrize(
    "chances",
    [
        pytest.param([[0, 0.6], [0.6, 0]], id="two sides"),
        pytest.param([[0.9, 0.05], [0.05, 0.9]], id="two clusters"),
        pytest.param([[0.9, 0.05, 0], [0.05, 0.9, 0.02], [0, 0.02, 0.9]], id="three clusters"),
    ],
)
def test_the_matrix_keeps_each_block_together(visit, chances):
    dice = np.random.default_rng(0)
    block = dice.permutation(np.arange(len(chances)).repeat(15))
    upper = np.triu(dice.random((len(block),) * 2) < np.array(chances)[np.ix_(block, block)], 1)
    graph = graph_of([(*map(str, pair), 1) for pair in np.argwhere(upper)])
    order = list(map(int, visit(findings_of(group_of(graph))).texts(".matrix [text-anchor]")))
    assert sorted(order) == list(range(len(block)))
    assert len(list(itertools.groupby(block[order]))) == len(chances)


def test_a_matrix_without_blocks_keeps_the_members_order(visit):
    page = visit(crowd(9, 1))
    assert page.texts(".matrix [text-anchor]") == page.texts(".members bdi")


def test_a_chain_is_drawn_with_neighbours_side_by_side(visit):
    edges = visit(crowd(100, 0)).drawn("graph.edges().map((e) => e.boundingBox())")
    # Seated at random, the median edge would be about 450 long.
    assert np.median([np.hypot(box["w"], box["h"]) for box in edges]) < 130


def test_the_drawing_follows_the_theme(visit):
    page = visit(bow_tie())
    ink = "graph.nodes()[0].numericStyle('color')[0]"
    assert page.drawn(ink) < 50
    with page.in_the_dark():
        page.wait(lambda: page.drawn(ink) > 200)


def test_a_sparse_group_has_no_matrix(visit):
    assert visit(crowd(40, 0.05)).texts(".matrix") == []

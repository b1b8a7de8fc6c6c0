"""The page, in headless Chromium with its network switched off."""

import itertools
import random

import igraph
import pytest

from dcks_neo4j.findings import WriteSummary
from dcks_neo4j.report import drawing
from dcks_neo4j.report.page import write_html, write_profile_html
from tests.report.support import BOW_TIE, bow_tie, findings_of, graph_of, group_of, profile, star_of

# Cytoscape keeps its instance on the element that it draws in.
GRAPHS = "[...document.querySelectorAll('.drawing')].map((each) => each._cyreg?.cy)"


class Page:
    def __init__(self, browser):
        self.browser = browser

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return self.browser.execute_script(script, selector)

    def drawn(self, expression, group=0):
        return self.browser.execute_script(f"const graph = {GRAPHS}[{group}]; return {expression}")

    def click(self, selector):
        self.browser.find_element("css selector", selector).click()


@pytest.fixture
def visit(browser, tmp_path):
    def visit(findings, write=write_html):
        write(findings, tmp_path / "report.html")
        browser.get((tmp_path / "report.html").as_uri())
        return Page(browser)

    yield visit
    # A failed script and a refused request both end up here.
    assert browser.get_log("browser") == []
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []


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
    assert page.drawn("graph.edges(':visible').length") == degree
    page.click(".members tbody tr")
    assert page.drawn("graph.edges(':visible').length") == 1000


def test_a_huge_group_draws_its_top_and_lists_everyone(visit, monkeypatch):
    monkeypatch.setattr(drawing, "_MOST_MEMBERS", 3)
    page = visit(bow_tie())
    assert page.drawn("graph.nodes().map((n) => n.data('name'))") == ["cy", "ed", "di"]
    assert "3 members of highest degree" in page.texts("figcaption")[0]
    page.click(".members tbody tr:nth-child(5)")


def test_every_group_of_many_is_drawn(visit):
    from selenium.webdriver.support.wait import WebDriverWait

    graph = graph_of([(f"a{at}", f"b{at}", 1) for at in range(12)])
    page = visit(findings_of(*(group_of(graph, [f"a{n}", f"b{n}"], rank=n + 1) for n in range(12))))
    assert page.drawn("graph.nodes().map((n) => n.data('name'))", group=1) == ["a1", "b1"]
    page.click("a[href='#group-12']")
    WebDriverWait(page.browser, 60, 0.05).until(lambda _: page.drawn("!!graph", group=11))
    assert page.drawn("graph.nodes().map((n) => n.data('name'))", group=11) == ["a11", "b11"]


@pytest.mark.parametrize("names", [["a"], ["a", "b", "c"]])
def test_groups_without_weight_are_drawn(visit, names):
    findings = findings_of(group_of(graph_of([("a", "b", 0), ("b", "c", 0)]), names))
    assert visit(findings).drawn("graph.nodes().length") == len(names)
    assert len(visit(findings, write_profile_html).texts(".point")) == 1


def test_the_profile_marks_the_drops(visit):
    page = visit(profile(), write_profile_html)
    assert [text[:5] for text in page.texts("svg .drop")] == ["k = 4", "k = 5"]
    assert page.texts("svg text.peak") == ["k = 4"]
    assert page.texts("tr.peak td") == ["4", "3.00", "3.00", "100%", "optimal", "\u25bc 6.7%"]

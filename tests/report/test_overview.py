"""The page of several groups, in headless Chromium with its network switched off."""

import itertools
import math
from dataclasses import replace

from selenium.webdriver import ActionChains, Keys

from dcks_neo4j.model.subgraph import Groups
from dcks_neo4j.report import overview
from tests.report.support import answer_of, chains, graph_of, overlapping, sharing

DOTS = """return [...document.querySelectorAll('.map circle')].map((dot) => {
    const { x, y, width } = dot.getBoundingClientRect();
    return [x + width / 2, y + width / 2, width / 2];
})"""


def ranks(page):
    return [int(cell.removeprefix("Group ")) for cell in page.column("Group")]


def test_it_opens_on_the_overview_and_draws_nothing_yet(visit):
    page = visit(overlapping())
    assert page.column("Touches") == ["1", "2", "1", "0"]
    assert page.texts(".coverage") == [
        "1 node is in no group (10.0%). 1 node is in more than one group."
    ]
    assert page.texts(".map text") == ["1", "2", "3", "4"]
    assert page.texts(".map line.sharing") == ["1 shared member, 1 edge"]
    assert page.texts(".map line:not(.sharing)") == ["2 edges"]
    assert page.texts("canvas, .group") == []


def test_the_table_sorts_all_groups_by_number_and_shows_more_on_request(visit):
    page = visit(chains(230))
    assert ranks(page) == list(range(1, 101))
    page.click(".listing th:nth-child(2) button")
    assert ranks(page)[:33] == list(range(6, 231, 7))
    page.click(".listing th:first-child button")
    page.click(".listing th:first-child button")
    page.click(".more")
    page.click(".more")
    assert ranks(page) == list(range(230, 0, -1))
    assert not page.find(".more").is_displayed()


def test_filters_combine(visit):
    page = visit(chains(40))
    page.find("[name=least]").send_keys("7")
    page.find("[name=most]").send_keys("7")
    assert ranks(page) == [5, 12, 19, 26, 33, 40]
    page.find("[name=kind]").send_keys("Touching n")
    assert (ranks(page), page.texts(".count")) == ([40], ["1 of 40 groups"])
    page.find("[name=kind]").send_keys(Keys.HOME)
    page.find("[name=surprise]").send_keys("8")
    assert ranks(page) == [5, 12]
    assert page.texts(".map a:not(.unlisted)") == ["5", "12"]
    assert page.texts(".map a.unlisted") == ["4", "6", "10", "11"]


def test_a_search_gives_all_of_a_members_groups_and_selects_it_there(visit):
    page = visit(overlapping())
    page.press("/")
    page.press("CY")
    assert (page.texts(".hits li"), ranks(page)) == (["cy is in Group 1, Group 2"], [1, 2])
    page.click(".hits a:last-child")
    page.wait_for_group(2)
    assert page.texts(".selection") == ["cy: degree 2"]
    assert page.texts(".chosen .also") == ["also in group 1"]


def test_a_search_ignores_accents_and_says_when_it_finds_nothing(visit):
    page = visit(overlapping())
    page.find("[name=member]").send_keys("zoe")
    assert ranks(page) == [4]
    page.press("x")
    assert (ranks(page), page.texts(".hits li")) == ([], ["No group here has such a name in it."])


def test_a_search_finds_what_members_share(visit):
    page = visit(answer_of(sharing().graph, [["al", "bo"], ["cy", "di", "ed"]]))
    page.find("[name=member]").send_keys("visa")
    assert page.texts(".hits li") == ["Card visa-1 is in Group 2"]


def test_an_open_group_lists_those_that_it_touches(visit):
    page = visit(overlapping(), fragment="#group-2")
    page.wait_for_group(2)
    assert page.texts(".contacts td") == [
        *["Group 1", "3", "1", "1", "7", "Shared: cy"],
        *["Group 3", "2", "0", "2", "30", "fay, gus"],
    ]


def test_a_packed_group_opens_from_its_address(visit, monkeypatch):
    monkeypatch.setattr(overview, "_MOST_UNPACKED", 10)
    page = visit(chains(230), fragment="#group-221")
    for rank in (221, 220, 21, 20):
        page.run(f"location.hash = 'group-{rank}'")
        page.wait_for_group(rank)
        names = page.drawn("graph.nodes().map((n) => n.data('name'))")
        assert sorted(names) == [f"m{rank}-{at}" for at in range(2 + rank % 7)]
    page.run("location.hash = 'group-231'")
    page.wait_for_overview()
    assert page.texts(".missing") == ["This report has no group 231."]


def test_back_returns_to_the_same_place(visit):
    page = visit(chains(230))
    page.find("[name=least]").send_keys("3")
    link = page.find(".listing a[href='#group-90']")
    page.run("arguments[0].scrollIntoView({block: 'center'})", link)
    top = page.run("return scrollY")
    page.open(90)
    page.browser.back()
    page.wait_for_overview()
    assert (page.run("return scrollY"), page.browser.switch_to.active_element) == (top, link)
    assert 7 not in ranks(page)


def test_the_keyboard_walks_through_the_listed_groups(visit):
    page = visit(chains(30))
    page.find("[name=least]").send_keys("8")
    page.find(".listing a").send_keys(Keys.ENTER)
    page.wait_for_group(6)
    page.press("n")
    page.wait_for_group(13)
    page.press("p")
    page.wait_for_group(6)
    page.press(Keys.ESCAPE)
    page.wait_for_overview()


def test_the_map_reaches_every_group_and_no_dot_covers_another(visit):
    page = visit(chains(1000))
    assert 0 < len(page.texts(".map a")) < 1000
    scroll = "document.querySelector('.map').scrollBy(0, 1e5); return true"
    page.wait(lambda: page.run(scroll) and len(page.texts(".map a")) == 1000)
    for (*one, radius), (*other, reach) in itertools.combinations(page.run(DOTS), 2):
        assert math.dist(one, other) > radius + reach


def test_the_map_names_a_dots_contacts_and_opens_it(visit):
    page = visit(chains(30))
    dot = page.find(".map a[href='#group-2'] circle")
    ActionChains(page.browser, duration=0).move_to_element(dot).perform()
    assert page.texts(".told")[0].endswith("touches 1 (1 edge), 3 (1 edge).")
    assert page.texts(".map .touched") == ["1", "3"]
    ActionChains(page.browser, duration=0).click().perform()
    page.wait_for_group(2)


def test_whatever_the_map_leaves_out_it_says(visit, monkeypatch):
    monkeypatch.setattr(overview, "_MOST_CONTACTS", 0)
    # Every group touches all others, and they all hold one node besides.
    groups = [[f"a{at}", "hub"] for at in range(160)]
    edges = itertools.combinations(["hub", *(group[0] for group in groups)], 2)
    page = visit(answer_of(graph_of([(*edge, 1) for edge in edges]), groups, overlap=True))
    said = " ".join(page.texts("#overview .caption"))
    for words in (
        "strongest contact is drawn",
        "cut off at 150",
        "5 strongest",
        "leave out 1 node",
    ):
        assert words in said
    page.open(100)
    assert "Touches 159 other groups, of which 5 are listed" in page.texts("h3")
    assert page.texts(".also") == ["also in groups 1, 2, 3, 4, 5, 6 and 153 more"]


def test_names_stay_text_in_the_overview_and_in_packed_groups(visit):
    name = "</script><img src=x onerror='window.hit=1'><!--{}-{}"
    page = visit(chains(23, name))
    page.find("[name=member]").send_keys("<!--23-1")
    assert page.texts(".hits bdi, mark") == [name.format(23, 1)] * 2
    assert page.run("return document.images.length") == 0
    page.open(23)
    assert name.format(23, 1) in page.texts(".members bdi")
    assert page.run("return [window.hit, document.images.length]") == [None, 0]


def test_nothing_sticks_out_of_a_narrow_window(visit):
    page = visit(chains(30, "a-rather-long-name-of-a-member-{}-{}"))
    fits = "return document.documentElement.scrollWidth <= innerWidth && innerWidth == 380"
    with page.on_a_phone():
        page.wait(lambda: page.run(fits))
        page.open(5)
        assert page.run(fits)


def test_a_group_opens_within_a_notebooks_frame(visit):
    def as_notebook(findings, path):
        path.write_text(Groups(findings.subgraphs)._repr_html_(), "utf-8")

    page = visit(chains(30), as_notebook)
    page.browser.switch_to.frame(0)
    page.wait_for_overview()
    page.find(".listing a[href='#group-25']").send_keys(Keys.ENTER)
    page.wait_for_group(25)
    page.browser.switch_to.default_content()


def test_each_group_says_what_its_own_bound_covers(visit):
    findings = replace(chains(25), search=None)
    page = visit(findings)
    for group in findings.subgraphs[::24]:
        page.run(f"location.hash = 'group-{group.rank}'")
        page.wait_for_group(group.rank)
        assert page.texts(".covers") == [group.bound_covers]

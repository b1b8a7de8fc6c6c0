"""Every relative link in the Markdown files leads to a file, and to a heading if it names one."""

import re
from collections import Counter
from urllib.parse import unquote, urlsplit

import pytest

from tests.pages import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])


def prose(page):
    text = page.read_text(encoding="utf-8")
    return re.sub(r"^```.*?^```$", "", text, flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    """The anchors that GitHub gives to the page's headings."""
    seen = Counter()
    for title in re.findall(r"^#+ (.*)", prose(page), re.MULTILINE):
        words = re.sub(r"\]\([^)]*\)", "", title).strip().lower()
        anchor = re.sub(r"[^\w -]", "", words).replace(" ", "-")
        yield f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
        seen[anchor] += 1


def broken_links(page):
    without_code = re.sub(r"(`+).+?\1", "", prose(page), flags=re.DOTALL)
    inline = re.findall(r"\]\(([^)\s]+)", without_code)
    defined = re.findall(r"^\[[^]]+\]: +(\S+)", without_code, re.MULTILINE)
    return [link for link in inline + defined if not resolves(page, urlsplit(link))]


def resolves(page, link):
    if link.scheme:
        return True
    target = page.parent / unquote(link.path) if link.path else page
    if link.fragment and target.suffix == ".md":
        return target.is_file() and unquote(link.fragment) in anchors(target)
    return target.exists()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_resolves(page):
    assert broken_links(page) == []


def test_the_readme_leads_to_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    paths = {page.relative_to(ROOT).as_posix() for page in PAGES}
    assert {path for path in paths if f"]({path})" not in readme} == {"README.md"}


def test_a_missing_file_or_heading_is_noticed(tmp_path):
    (tmp_path / "other.md").write_text("# The `k` flag, again\n```sh\n# comment\n```\n")
    page = tmp_path / "page.md"
    page.write_text(
        "# Top\n[a](#top) [`b`](other.md#the-k-flag-again) [c](https://example.org) `[d](code)`\n"
        "[e](#bottom) [f](other.md#comment) ![g](gone.png)\n\n[h]: gone.md#top\n"
    )
    assert broken_links(page) == ["#bottom", "other.md#comment", "gone.png", "gone.md#top"]

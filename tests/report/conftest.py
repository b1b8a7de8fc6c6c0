import os

import pytest

from benchmarks.browser import start_browser
from dcks_neo4j.report.page import write_html
from tests.report.browsing import Page


@pytest.fixture(scope="module")
def browser():
    try:
        driver = start_browser()
    except FileNotFoundError as missing:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up(str(missing))
    with driver:
        driver.set_network_conditions(offline=True, latency=0, throughput=0)
        yield driver


@pytest.fixture
def visit(browser, tmp_path):
    def visit(findings, write=write_html, fragment=""):
        write(findings, tmp_path / "report.html")
        browser.get("about:blank")
        browser.get((tmp_path / "report.html").as_uri() + fragment)
        return Page(browser)

    yield visit
    # A failed script and a refused request both end up here.
    assert browser.get_log("browser") == []
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []

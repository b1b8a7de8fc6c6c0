import os
import shutil

import pytest

from dcks_neo4j.report.page import write_html
from tests.report.browsing import Page

QUIET_FLAGS = [
    *["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"],
    *["--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage"],
    "--window-size=1280,900",
]


@pytest.fixture(scope="module")
def browser():
    from selenium import webdriver

    program = shutil.which("chromium") or shutil.which("chromium-browser")
    driver_program = shutil.which("chromedriver")
    if not (program and driver_program):
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("Chromium and chromedriver are not on PATH.")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    # Chromium refuses to start as root with its sandbox on.
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in QUIET_FLAGS + ["--no-sandbox"] * as_root:
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(driver_program)) as driver:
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

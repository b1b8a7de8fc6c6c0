"""Headless Chromium, for the benchmarks and the tests."""

import os
import shutil

from selenium import webdriver

QUIET_FLAGS = [
    *["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"],
    *["--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage"],
    "--window-size=1280,900",
]


def start_browser():
    """Raises FileNotFoundError if there is none to start."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    driver_program = shutil.which("chromedriver")
    if not (program and driver_program):
        raise FileNotFoundError("Chromium and chromedriver are not on PATH.")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    # Chromium refuses to start as root with its sandbox on.
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in QUIET_FLAGS + ["--no-sandbox"] * as_root:
        options.add_argument(flag)
    return webdriver.Chrome(options, webdriver.ChromeService(driver_program))

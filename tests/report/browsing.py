"""A report that is open in the browser."""

from contextlib import contextmanager


class Page:
    def __init__(self, browser):
        self.browser = browser

    def run(self, script, *arguments):
        return self.browser.execute_script(script, *arguments)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return self.run(script, selector)

    def drawn(self, expression):
        # Cytoscape keeps its instance on the element that it draws in.
        graph = "document.querySelector('.drawing')._cyreg.cy"
        return self.run(f"const graph = {graph}; return {expression}")

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def click(self, selector):
        self.find(selector).click()

    def press(self, *keys):
        self.browser.switch_to.active_element.send_keys(*keys)

    def wait(self, condition):
        from selenium.webdriver.support.wait import WebDriverWait

        WebDriverWait(self.browser, 60, 0.02).until(lambda _: condition())

    def column(self, heading):
        """The cells under this heading in the overview's table."""
        self.wait(lambda: self.texts(".listing th"))
        return self.texts(f".listing td:nth-child({self.texts('.listing th').index(heading) + 1})")

    def wait_for_group(self, rank):
        self.wait(lambda: "".join(self.texts("#stage h2")).startswith(f"Group {rank} "))

    def wait_for_overview(self):
        self.wait(lambda: self.texts(".listing") and not self.texts(".group"))

    def open(self, rank):
        self.click(f".listing a[href='#group-{rank}']")
        self.wait_for_group(rank)

    @contextmanager
    def in_the_dark(self):
        dark = [{"name": "prefers-color-scheme", "value": "dark"}]
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": dark})
        try:
            yield
        finally:
            self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": []})

    @contextmanager
    def on_a_phone(self):
        screen = {"width": 380, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        try:
            yield
        finally:
            self.browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})

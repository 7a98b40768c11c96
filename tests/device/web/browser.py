"""Headless Chromium, with the few things that a visitor does."""

import shutil
from contextlib import contextmanager

from selenium import webdriver
from selenium.common.exceptions import WebDriverException
from selenium.webdriver.chrome.service import Service

from tests.device.service.rig import eventually

STAND, PHONE, DESKTOP = (800, 480), (360, 640), (1366, 768)
FLAGS = (
    "--headless=new",
    "--no-sandbox",  # it cannot start as root otherwise
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",  # whatever needs the network fails
)
OUT_OF_REACH = """
return [...document.querySelectorAll("a, button, select")].filter((each) => each.checkVisibility())
  .filter((each) => {
    if (each.closest(".column")) each.scrollIntoView({ block: "center" }); // lists are meant to scroll
    const box = each.getBoundingClientRect();
    const onTop = document.elementFromPoint(box.left + box.width / 2, box.top + box.height / 2);
    const isSmall = Math.min(box.width, box.height) < 44;
    return isSmall || box.left < 0 || box.right > innerWidth || !each.contains(onTop);
  }).map((each) => each.outerHTML);
"""


class Browser(webdriver.Chrome):
    def visit(self, url, language="en", size=STAND):
        """Arrive as a new visitor."""
        self.get("about:blank")
        self.get_log("browser")
        self.execute_cdp_cmd("Network.clearBrowserCookies", {})
        storage = {"origin": url.partition("/#")[0].rstrip("/"), "storageTypes": "local_storage"}
        self.execute_cdp_cmd("Storage.clearDataForOrigin", storage)
        self.execute_cdp_cmd(
            "Emulation.setUserAgentOverride", {"userAgent": "test", "acceptLanguage": language}
        )
        self.resize(size)
        self.get(url)

    def resize(self, size):
        screen = {"width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": False}
        self.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)

    def all(self, selector):
        return self.find_elements("css selector", selector)

    def shown(self, selector, text=""):
        """Wait for a visible element that holds `text`."""

        def look():
            try:
                return next(
                    (each for each in self.all(selector) if each.is_displayed() and text in each.text), None
                )
            except WebDriverException:  # The element has just been replaced, or the page reloaded.
                return None

        return eventually(look, 40, pause=0.05)

    def choose_file(self, selector, path):
        self.all(selector)[0].send_keys(str(path))

    def type(self, *keys):
        webdriver.ActionChains(self).send_keys(*keys).perform()

    def download(self, selector, folder):
        before = set(folder.iterdir())
        self.execute_cdp_cmd(
            "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(folder)}
        )
        link = self.shown(selector)
        suffix = "." + link.get_attribute("href").rpartition(".")[2]
        link.click()

        def whole():
            """Chromium makes an empty file of the final name, and only then moves the content onto it."""
            new = set(folder.iterdir()) - before
            is_busy = any(path.suffix == ".crdownload" or path.name.startswith(".") for path in new)
            return not is_busy and [path for path in new if path.suffix == suffix and path.stat().st_size]

        return eventually(whole, 40)[0]

    def press(self, *keys):
        """The last key, while the others are held."""
        actions = webdriver.ActionChains(self)
        for key in keys[:-1]:
            actions.key_down(key)
        actions.send_keys(keys[-1])
        for key in keys[:-1]:
            actions.key_up(key)
        actions.perform()

    def drag(self, target, start, end, by="mouse"):
        """Between two points, each in shares of `target`'s width and height."""
        box = self.execute_script("return arguments[0].getBoundingClientRect()", target)
        start, end = (
            {"x": box["left"] + x * box["width"], "y": box["top"] + y * box["height"]}
            for x, y in (start, end)
        )
        if by == "finger":
            for kind, points in (("touchStart", [start]), ("touchMove", [end]), ("touchEnd", [])):
                self.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        else:
            for kind, point in (("mousePressed", start), ("mouseMoved", end), ("mouseReleased", end)):
                self.execute_cdp_cmd("Input.dispatchMouseEvent", {"type": kind, "button": "left"} | point)

    @contextmanager
    def offline(self):
        def connect(online):
            conditions = {"latency": 0, "downloadThroughput": -1, "uploadThroughput": -1}
            self.execute_cdp_cmd("Network.emulateNetworkConditions", conditions | {"offline": not online})

        self.execute_cdp_cmd("Network.enable", {})
        connect(False)
        try:
            yield
        finally:
            connect(True)

    def complaints(self):
        return [entry["message"] for entry in self.get_log("browser") if entry["level"] == "SEVERE"]


def nameless_controls(browser):
    nodes = browser.execute_cdp_cmd("Accessibility.getFullAXTree", {})["nodes"]
    roles = {"button", "link", "textbox", "combobox", "meter", "image", "heading"}
    controls = [node for node in nodes if not node["ignored"] and node["role"]["value"] in roles]
    assert len(controls) > 5
    return [node["role"] for node in controls if not node["name"]["value"]]


@contextmanager
def chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in FLAGS:
        options.add_argument(flag)
    with Browser(options, Service(shutil.which("chromedriver"))) as browser:
        yield browser

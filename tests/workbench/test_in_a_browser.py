"""A cataloguer's whole job, in Chromium, against the command itself."""

import re
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from tests.browser import chromium
from tests.helpers import iso

RECORDS = ("245 00$aTideland review; 866 30$80$av.1(1990)-v.5(1994) ditto", "004 t2; 866 30$80$av.1-3")


@contextmanager
def workbench(folder):
    line = [sys.executable, "-m", "marc2zh", "workbench", "--no-browser", "--workspace", folder / "kept"]
    with subprocess.Popen(line, stderr=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://\S+", server.stderr.readline())[0]
        finally:
            server.kill()


@pytest.fixture(scope="module")
def chrome():
    with chromium() as browser:
        browser.implicitly_wait(20)
        yield browser


def eventually(check):
    deadline = time.monotonic() + 30
    while not (result := check()) and time.monotonic() < deadline:
        time.sleep(0.1)
    return result


def shows(chrome, words):
    return eventually(lambda: words in chrome.execute_script("return document.body?.innerText ?? ''"))


def press(chrome, words):
    """Reach a control with the Tab key alone, and press Enter on it."""
    from selenium.webdriver import ActionChains, Keys

    assert shows(chrome, words)
    for _ in range(60):
        if chrome.execute_script("return document.activeElement.innerText").strip() == words:
            return ActionChains(chrome).send_keys(Keys.ENTER).perform()
        ActionChains(chrome).send_keys(Keys.TAB).perform()
    raise AssertionError(f"no key reaches {words}")


def test_from_an_export_to_a_file_for_loading(chrome, tmp_path):
    (export := tmp_path / "export.mrc").write_bytes(iso(*RECORDS))
    chrome.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)})
    with workbench(tmp_path) as address:
        chrome.get(address)
        chrome.find_element("id", "files").send_keys(str(export))
        for words in ("Open", "text-not-understood", "Tideland review", "Edit this record"):
            press(chrome, words)
        box = chrome.find_element("css selector", "textarea")
        text = box.get_attribute("value").replace(" ditto", "")
        box.clear()
        box.send_keys(text)
        press(chrome, "Save")
        assert shows(chrome, "Holds: v.1(1990)-v.5(1994)") and shows(chrome, "Undo the last change")
        loaded = chrome.execute_script("return performance.getEntriesByType('resource').map(each => each.name)")
        assert loaded and all(name.startswith(address) for name in loaded)
    with workbench(tmp_path) as address:
        chrome.get(address)
        for words in ("export.mrc", "Take away", "The whole export"):
            press(chrome, words)
        assert eventually((mended := tmp_path / "mended-export.mrc").exists)
    assert eventually(lambda: mended.read_bytes() == iso(RECORDS[0].replace(" ditto", ""), RECORDS[1]))
    assert export.read_bytes() == iso(*RECORDS)


def test_typing_dropping_and_a_narrow_window(chrome, tmp_path):
    drop = """const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([arguments[0]], arguments[1]));
        document.dispatchEvent(new DragEvent("drop", {dataTransfer}));"""
    with workbench(tmp_path) as address:
        chrome.get(address + "try")
        chrome.find_element("id", "text").send_keys("v.1-5 ditto")
        assert eventually(lambda: chrome.execute_script("return document.querySelector('mark')?.innerText") == "ditto")
        chrome.get(address)
        chrome.execute_script(drop, "%PDF-1.4", "list.pdf")
        assert shows(chrome, "list.pdf: no MARC records")
        chrome.execute_script(drop, iso(*RECORDS).decode(), "dropped.mrc")
        assert shows(chrome, "What was found")
        export = chrome.current_url
        # As wide as a laptop's screen at 200%.
        size = {"width": 640, "height": 400, "deviceScaleFactor": 2, "mobile": False}
        chrome.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        for path in ("", "/findings", "/titles", "/records/1", "/take-away"):
            chrome.get(export + path)
            assert chrome.execute_script("return document.documentElement.scrollWidth") <= 640, path

import pytest
from lxml import html

from tests.browser import chromium
from tests.helpers import SAMPLES, iso

HOSTILE = '004 <i>t; 852 ##$b</svg><script>alert(1)</script>$z"><img src=x>$xHUSH; 866 ##$av.1-2,v.5'


@pytest.fixture
def page(cli, tmp_path):
    cli("preview", SAMPLES / "serial.mrk", "-", "--html", "page.html", stdin=iso(HOSTILE))
    return tmp_path / "page.html"


def test_the_page_is_self_contained_and_record_text_stays_text(page):
    tree = html.parse(page)
    assert tree.xpath("//script | //img | //link | //@src") == []
    assert {link[1:] for link in tree.xpath("//@href")} <= set(tree.xpath("//@id"))
    assert "</svg><script>alert(1)</script>" in tree.xpath("//h3/text()")
    assert b"HUSH" not in page.read_bytes()


def test_the_picture_shows_gaps(page):
    assert html.parse(page).xpath("(//svg)[1]/rect[@class='gap']/title/text()") == [
        "gap: v.9-v.10",
        "gap: v.15-v.16",
        "gap: v.6-v.8",
    ]


def test_a_warning_links_to_its_record_beyond_the_limit(cli, tmp_path):
    cli("preview", "-", "--limit", 1, "--html", "p.html", stdin=iso("004 a", "004 b", "004 c; 852 ##$bLATE"))
    tree = html.parse(tmp_path / "p.html")
    (link,) = tree.xpath("//header/ul//@href")
    assert "LATE" in tree.getroot().get_element_by_id(link[1:]).text_content()


def test_in_a_browser_by_keyboard_and_in_print(page):
    webdriver = pytest.importorskip("selenium.webdriver")
    with chromium() as chrome:

        def shown(selector):
            return [each.text for each in chrome.find_elements("css selector", selector) if each.is_displayed()]

        chrome.get(page.as_uri())
        assert shown(".result caption") == ["Level B-2", "Level B-2"]
        for _ in range(20):
            if chrome.switch_to.active_element.tag_name != "input":
                webdriver.ActionChains(chrome).send_keys(webdriver.Keys.TAB).perform()
        webdriver.ActionChains(chrome).send_keys(webdriver.Keys.ARROW_RIGHT).perform()
        assert shown(".result caption") == ["Level B-3", "Level B-2"]
        assert chrome.execute_script("return performance.getEntriesByType('resource').length") == 0
        chrome.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
        assert (shown("label"), shown(".result caption")) == ([], ["Level B-3", "Level B-2"])

"""The report in Chromium, driven through its own driver."""

import json
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select

import cdo2


@pytest.fixture
def browser():
    driver = shutil.which("chromedriver")
    assert driver, "install chromium and chromium-driver"
    options = webdriver.ChromeOptions()
    for flag in ("--headless", "--no-sandbox", "--disable-dev-shm-usage",
                 "--disable-background-networking", "--window-size=1280,900",
                 "--host-resolver-rules=MAP * ~NOTFOUND"):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs",
                           {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(service=Service(driver), options=options) as opened:
        yield opened


def requests(browser):
    events = [json.loads(entry["message"])["message"]
              for entry in browser.get_log("performance")]
    urls = {event["params"]["request"]["url"] for event in events
            if event["method"] == "Network.requestWillBeSent"}
    return {url for url in urls if not url.startswith("data:")}


def shapes(browser, chart):
    return browser.find_elements(By.CSS_SELECTOR, f"#{chart} svg path")


def test_it_draws_answers_and_asks_for_nothing(examples, tmp_path, browser):
    deal = examples / "cdo-squared.json"
    settings = {"engine": "nap-beta", "tolerance": "100%"}
    page = tmp_path / "report.html"
    cdo2.report(deal, page, **settings)
    requests(browser)
    browser.get(page.as_uri())

    for chart in ("losses", "law", "balances", "flows", "largest", "overlap",
                  "children"):
        assert len(shapes(browser, chart)) > 5, chart
        assert max(shape.size["width"] for shape in shapes(browser, chart)) > 0

    risk = cdo2.risk(deal, **settings)
    selector = Select(browser.find_element(By.ID, "tranche"))
    bars = set()
    for tranche, names in risk.groupby("tranche"):
        selector.select_by_visible_text(tranche)
        cells = browser.find_elements(By.CSS_SELECTOR, "#names td")
        assert cells[0].text == names["name"].iloc[0]
        assert float(cells[1].text) == pytest.approx(names["cs01"].iloc[0],
                                                     1e-3)
        bars.add(shapes(browser, "largest")[-1].get_attribute("d"))
    assert len(bars) == 4

    assert requests(browser) == {page.as_uri()}
    assert browser.get_log("browser") == []


def test_it_draws_in_a_notebooks_frame(deal, tmp_path, browser):
    page = tmp_path / "notebook.html"
    page.write_text('<meta charset="utf-8">' + cdo2.report(deal)._repr_html_(),
                    encoding="utf-8")
    browser.get(page.as_uri())
    browser.switch_to.frame(0)
    assert len(shapes(browser, "losses")) > 5
    assert "Société A" in browser.find_element(By.ID, "names").text

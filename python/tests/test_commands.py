import datetime
import html
import shutil

import numpy as np
import pandas as pd
import pytest

import cdo2


def test_price_equals_the_command(examples, command):
    path = examples / "cdo-squared.json"
    expected = command("price", path, "--engine", "mc", "--paths", 20000)
    table = cdo2.price(path, engine="mc", paths=2e4)
    pd.testing.assert_frame_equal(table, pd.DataFrame(expected["tranches"]))
    assert table.attrs["paths"] == expected["paths"]


def test_a_dict_meets_the_closed_form(deal):
    loss = 0.6 * (2 - np.exp(-0.05) - np.exp(-0.15))
    assert cdo2.price(deal)["expectedLoss"][0][-1] == pytest.approx(loss, 1e-5)


def test_frames_dates_and_gaps_give_the_files_result(deal, tmp_path):
    names = pd.DataFrame({"name": ["A", "B"], "recovery": np.float32(0.4),
                          "3Y": [80, None], "5Y": np.array([100, 250])})
    names.to_csv(tmp_path / "names.csv", index=False)
    deal["market"].update(names=tmp_path / "names.csv",
                          valuationDate="2027-01-15")
    expected = cdo2.price(deal)["parSpreadBp"]
    for day in datetime.date(2027, 1, 15), pd.Timestamp("2027-01-15"):
        deal["market"].update(names=names.set_index("name"), valuationDate=day)
        assert list(cdo2.price(deal)["parSpreadBp"]) == list(expected)


def test_paths_follow_the_working_folder(examples, tmp_path, monkeypatch):
    expected = cdo2.price(examples / "plain-cdo.json")
    shutil.copytree(examples / "data", tmp_path / "data")
    shutil.copy(examples / "plain-cdo.json", tmp_path / "-é.json")
    monkeypatch.chdir(tmp_path)
    pd.testing.assert_frame_equal(cdo2.price("-é.json"), expected)
    trade = {"schedule": {"years": 5, "paymentsPerYear": 4},
             "tranches": [{"attach": "3%", "detach": "7%"}]}
    table = cdo2.price({"trade": trade, "market": "data/market.json"})
    assert table["parSpreadBp"][0] == pytest.approx(
        expected["parSpreadBp"][1], 1e-4)


def test_bad_input_has_the_products_message(deal):
    with pytest.raises(cdo2.InvalidInput, match="none.json: no such file"):
        cdo2.price("none.json")
    with pytest.raises(cdo2.InvalidInput, match="nap"):
        cdo2.price(deal, engine="napp")
    with pytest.raises(cdo2.InvalidInput, match="--sed"):
        cdo2.price(deal, sed=3)
    deal["market"]["names"]["recovery"] = [0.4, 40]
    with pytest.raises(cdo2.InvalidInput, match=r"names\[1\].*recovery"):
        cdo2.price(deal)
    deal["market"]["names"].columns = ["hazard", "hazard"]
    with pytest.raises(cdo2.InvalidInput, match="two columns"):
        cdo2.price(deal)


def test_a_warning_points_at_the_caller(examples):
    with pytest.warns(cdo2.Cdo2Warning, match="approximation") as caught:
        cdo2.price(examples / "cdo-squared.json", engine="nap")
    assert [each.filename for each in caught] == [__file__]


def test_risk_equals_the_command(examples, command):
    path = examples / "basket.json"
    first = command("risk", path)["tranches"][0]
    names = cdo2.risk(path)
    assert list(names[names["tranche"] == first["name"]]["cs01"]) == (
        pytest.approx([name["cs01"] for name in first["names"]], 1e-8))
    assert cdo2.risk(path, by="tranche")["theta"][0] == pytest.approx(
        first["theta"], 1e-8)


def test_distribution(deal):
    deal["market"]["correlation"] = 0
    law = cdo2.distribution(deal, years=2, levels=[0.9, 0.99])
    assert law["probability"][0] == pytest.approx(np.exp(-0.08), 1e-5)
    assert law["loss"] @ law["probability"] == pytest.approx(law.attrs["mean"])
    assert len(law.attrs["levels"]) == 2


def test_a_calibration_is_a_correlation(examples):
    index = {
        "trade": {"schedule": {"years": 5, "paymentsPerYear": 4},
                  "tranches": [{"attach": "0%", "detach": "3%"}]},
        "market": {"discount": {"times": [5], "zeroRates": [0.043]},
                   "names": examples / "skew" / "index-names.csv"}}
    quotes = pd.DataFrame({"attach": ["0%"], "detach": "3%", "mid": 1200})
    index["market"]["correlation"] = cdo2.calibrate(index, quotes)
    assert cdo2.price(index)["parSpreadBp"][0] == pytest.approx(1200, 1e-4)


def test_explain(deal):
    later = dict(deal["market"], correlation=0.6)
    change = (cdo2.price(dict(deal, market=later))["presentValue"][1]
              - cdo2.price(deal)["presentValue"][1])
    assert cdo2.explain(deal, to=later)["correlation"][1] == pytest.approx(
        change, 1e-5)


def test_revalue_keeps_labels_as_they_are(deal):
    book = {"market": deal["market"],
            "trades": [{"id": "NA", "trade": deal["trade"]}]}
    table = cdo2.revalue(book, pd.DataFrame(
        {"scenario": ["-10%", "007"], "spreadPercent": [-10, 10]}))
    assert list(table["trade"]) == ["NA", "NA"]
    assert list(table["scenario"]) == ["-10%", "007"]
    assert table["pnl"][0] < 0 < table["pnl"][1]


def test_a_report_shows_inline(deal, tmp_path):
    page = cdo2.report(deal, tmp_path / "page.html")
    assert page.html == (tmp_path / "page.html").read_text(encoding="utf-8")
    assert html.escape(page.html) in page._repr_html_()


def test_a_tape_in_a_frame_is_solved_for_its_closed_form():
    tape = pd.DataFrame({"obligor": ["A", "B"], "ead": 50, "lgd": 1.0,
                         "pd_1y": [0.1, 0.2], "maturity": 3})
    deal = {"trade": {"schedule": {"years": 1, "paymentsPerYear": 1},
                      "notionals": tape,
                      "tranches": [{"attach": "0%", "detach": "20%"}]},
            "market": {"discount": {"times": [1], "zeroRates": [0]},
                       "names": tape, "correlation": 0}}
    assert cdo2.price(deal)["probabilityOfLoss"][0] == pytest.approx(0.28)
    solved = cdo2.solve(deal, expected_loss=0.15)
    assert solved["attachPercent"][0] == pytest.approx(40, abs=1e-3)
    with pytest.raises(cdo2.InvalidInput, match="from 0.02 to 0.28"):
        cdo2.solve(deal, expected_loss=0.5)

import json

import pytest

import cdo2

LEVELS = [44.0, 61.0]
SKEW = [0.36, 0.41, 0.47]


@pytest.fixture
def folder(examples):
    return examples / "two-indices"


@pytest.fixture
def book(folder):
    with cdo2.LiveBook(folder / "book.json", warm=False) as opened:
        yield opened


def fresh(folder, field="parSpreadBp"):
    market = json.loads((folder / "market.json").read_text())
    market["names"] = str(folder / "names.csv")
    for index in market["indices"].values():
        index["constituents"] = market["names"]
    for level, quote in zip(market["indices"]["IG"]["levels"], LEVELS):
        level["spreadBp"] = quote
    for point, value in zip(market["indices"]["HY"]["correlation"]["base"],
                            SKEW):
        point["correlation"] = value
    return pytest.approx([
        cdo2.price({"trade": folder / f"{trade}.json",
                    "market": market})[field][0]
        for trade in ("ig-mezzanine", "hy-mezzanine", "bespoke")], 1e-6)


def test_ticks_give_fresh_prices_of_the_trades_they_touch(book, folder):
    book.price()
    book.update_index_levels(LEVELS, index="IG")
    book.price()
    assert book.repriced == ["ig-mezzanine", "bespoke"]
    book.update_correlations(SKEW, index="hy")
    assert list(book.price()["parSpreadBp"]) == fresh(folder)


def test_ticks_renew_the_probabilities_of_loss(book, folder):
    book.price()
    book.update_index_levels(LEVELS, index="IG")
    book.update_correlations(SKEW, index="HY")
    book.price_array()
    assert list(book.price()["probabilityOfLoss"]) == fresh(
        folder, "probabilityOfLoss")


def test_a_sweep_of_levels_and_skews_moves_nothing(book, folder):
    before = list(book.price_array())
    swept = book.sweep(index_levels={"IG": [[40, 56], LEVELS]},
                       correlations={"HY": [[0.4, 0.46, 0.53], SKEW]})
    assert list(swept[0]) == pytest.approx(before, 1e-9)
    assert list(swept[1]) == fresh(folder)
    assert list(book.price_array()) == pytest.approx(before, 1e-9)


@pytest.mark.parametrize("levels, index, message", [
    (LEVELS, "EU", 'no index "EU"'),
    (LEVELS, None, "name one of IG, HY"),
    ([50], "IG", "1 value"),
    ([5000, 6000], "IG", "check the level"),
])
def test_a_refused_tick_changes_nothing(book, levels, index, message):
    before = list(book.price_array())
    with pytest.raises(cdo2.InvalidInput, match=message):
        book.update_index_levels(levels, index=index)
    assert list(book.price_array()) == before


def test_a_pricer_takes_a_flat_correlation(deal):
    with cdo2.Pricer(deal, warm=False) as pricer:
        pricer.update_correlations([0.7])
        deal["market"]["correlation"] = 0.7
        assert list(pricer.price_array()) == pytest.approx(
            list(cdo2.price(deal)["parSpreadBp"]), 1e-8)


def test_trades_come_and_go_and_the_date_moves(book, folder):
    terms = json.loads((folder / "ig-mezzanine.json").read_text())
    first = book.price_array()
    book.remove("ig-mezzanine")
    book.add("again", terms)
    assert book.trades == ["hy-mezzanine", "bespoke", "again"]
    assert list(book.price_array()) == pytest.approx(
        [first[1], first[2], first[0]], 1e-9)
    for refused, words in [
            (lambda: book.add("again", terms), "already has"),
            (lambda: book.remove("other"), "no trade"),
            (lambda: book.update_valuation_date("2001-01-01"), "is before"),
            (lambda: book.update_valuation_date("soon"), "not a date")]:
        with pytest.raises(cdo2.InvalidInput, match=words):
            refused()
    market = json.loads((folder / "market.json").read_text())
    market["names"] = str(folder / "names.csv")
    for index in market["indices"].values():
        index["constituents"] = market["names"]
    market["valuationDate"] = "2027-02-01"
    book.update_valuation_date(market["valuationDate"])
    assert book.price_array()[2] == pytest.approx(
        cdo2.price({"trade": terms, "market": market})["parSpreadBp"][0],
        1e-6)

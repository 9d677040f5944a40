import pytest

import cdo2


@pytest.fixture
def book(deal):
    deal["market"]["valuationDate"] = "2027-01-15"
    swap = {"schedule": deal["trade"]["schedule"],
            "cds": {"name": "=B", "notional": 2, "couponBp": 100,
                    "side": "sell"}}
    return {"market": deal["market"],
            "trades": [{"id": "stack", "trade": deal["trade"]},
                       {"id": "hedge", "trade": swap}]}


def test_a_book_has_a_row_for_each_trade_and_tranche(book, deal):
    prices = cdo2.price(book)
    assert list(prices["trade"]) == ["stack", "stack", "hedge"]
    assert list(prices["parSpreadBp"][:2]) == pytest.approx(
        list(cdo2.price(deal)["parSpreadBp"]), 1e-6)
    assert prices.attrs["presentValue"] == pytest.approx(
        prices["presentValue"].sum())


def test_a_books_risk_is_netted_by_name(book):
    parts = [cdo2.risk({"trade": each["trade"], "market": book["market"]})
             .groupby("name")["cs01"].sum() for each in book["trades"]]
    netted = cdo2.risk(book).set_index("name")["cs01"]
    assert dict(netted) == pytest.approx(
        dict(parts[0].add(parts[1], fill_value=0)))
    assert list(cdo2.risk(book, by="trade")["id"]) == ["stack", "hedge"]


def test_a_book_is_explained_and_reported(book):
    later = {**book["market"], "correlation": 0.31}
    why = cdo2.explain(book, later)
    assert list(why["change"]) == pytest.approx(list(why["correlation"]))
    assert why["change"][1] == 0
    assert why.attrs["predicted"] == pytest.approx(why.attrs["change"], 1e-3)
    assert "Largest netted risks" in cdo2.report(book).html

"""pandas' labels are labels, and a DataFrame is read as its CSV file is."""

import io

import numpy as np
import pandas as pd
import pytest

import cdo2

QUOTES = pd.DataFrame({"10Y": [110, 220, 330], "1Y": [80, 160, 240],
                       "3Y": [90, 180, 270], "5Y": [100, 200, 300]},
                      index=["1", "3", "2"])
RATES = {"times": [1, 5], "zeroRates": [0.03, 0.04]}


def on(names, **market):
    return {"trade": {"schedule": {"maturity": "2031-12-20"},
                      "tranches": [{"attach": "0%", "detach": "15%"}]},
            "market": {"valuationDate": "2027-01-15", "discount": RATES,
                       "names": names, "recovery": 0.4, "correlation": 0.3,
                       **market}}


def spread(deal):
    return cdo2.price(deal)["parSpreadBp"][0]


@pytest.fixture
def pricer():
    with cdo2.Pricer(on(QUOTES), warm=False, backend="scalar") as opened:
        yield opened


def test_a_series_is_read_by_its_tenors(pricer):
    for name, row in QUOTES.iterrows():
        pricer.update_curve(name, row)
    pricer.update_zero_rates(pd.Series({"5Y": 0.04, "1Y": 0.03}))
    assert pricer.price_array()[0] == pytest.approx(spread(on(QUOTES)))
    pricer.update_curve("1", {"2031-12-20": 110})
    moved = QUOTES.assign(**{"5Y": [110, 200, 300]})
    assert pricer.price_array()[0] == pytest.approx(spread(on(moved)))
    with pytest.raises(cdo2.InvalidInput, match='no point labelled "7Y"'):
        pricer.update_curve("1", pd.Series({"7Y": 200}))


def test_unchanged_quotes_leave_the_price():
    flat = {"times": [5], "zeroRates": [0.04]}
    with cdo2.Pricer(on(QUOTES, discount=flat), warm=False) as pricer:
        for name, row in QUOTES.iterrows():
            pricer.update_curve(name, row)
        assert pricer.price_array()[0] == pytest.approx(866.05, abs=0.05)


def test_a_sweep_reads_names_tenors_and_rows_by_their_labels(pricer):
    right = pricer.sweep(recoveries={"2": [0.1]})
    assert pricer.sweep(recoveries=pd.DataFrame({2: [0.1]})) == right
    assert pricer.sweep(recoveries=pd.Series({"1": 0.4, "2": 0.1})) == right
    curves = QUOTES.stack().to_frame().T
    assert pricer.sweep(curves=curves)[0] == pricer.price_array()
    betas = pd.DataFrame({"1": [0.2, 0.7]}, index=["low", "high"])
    recoveries = pd.DataFrame({"2": [0.5, 0.1]}, index=["high", "low"])
    assert np.array_equal(
        pricer.sweep(recoveries=recoveries, betas=betas),
        pricer.sweep(recoveries={"2": [0.5, 0.1]}, betas={"1": [0.7, 0.2]}))
    with pytest.raises(cdo2.InvalidInput, match='no name "7"'):
        pricer.sweep(recoveries=pd.DataFrame({7: [0.1]}))
    with pytest.warns(cdo2.Cdo2Warning, match="taken as a position"):
        pricer.update_recovery(1, 0.4)


def test_ordinary_frames_price():
    clean = spread(on(QUOTES))
    with pytest.warns(cdo2.Cdo2Warning, match='ignored "rating"'):
        assert spread(on(QUOTES.assign(rating="BB"))) == clean
    long = QUOTES.rename_axis(index="name", columns="tenor").stack()
    assert spread(on(long.to_frame("spread"))) == clean
    assert spread(on(QUOTES.T)) == clean
    assert spread(on({"file": QUOTES / 100, "units": {"spread": "%"}})) == (
        pytest.approx(clean))
    dated = pd.DataFrame({"zeroRate": [0.03, 0.04]},
                         index=pd.to_datetime(["2028-01-15", "2032-01-14"]))
    assert spread(on(QUOTES, discount=dated)) == pytest.approx(clean)


def test_scenarios_keep_whole_numbers_beside_gaps():
    deal = on(QUOTES)
    book = {"market": deal["market"],
            "trades": [{"id": "T", "trade": deal["trade"]}]}
    table = pd.read_csv(io.StringIO(
        "scenario,name,spreadBp,default\nup,,10,\nbust,3,,1\n"))
    pnl = cdo2.revalue(book, table)
    assert list(pnl["scenario"]) == ["up", "bust"]
    assert 0 < pnl["pnl"][0] < pnl["pnl"][1]


@pytest.mark.parametrize("call", [
    lambda p: cdo2.price(3), lambda p: cdo2.price(QUOTES),
    lambda p: cdo2.price(on(QUOTES), engine={}),
    lambda p: cdo2.calibrate(on(QUOTES), [1]),
    lambda p: cdo2.calibrate(on(QUOTES), QUOTES, model=None),
    lambda p: p.update_recovery(1.5, 0.4), lambda p: p.update_beta("1", None),
    lambda p: p.cs01("0"), lambda p: p.price_array(None),
    lambda p: p.sweep(betas=[0.1], field=1)])
def test_a_wrong_type_is_named(pricer, call):
    with pytest.raises(cdo2.InvalidInput, match="is of type") as caught:
        call(pricer)
    assert isinstance(caught.value, TypeError)

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import cdo2


@pytest.fixture
def pricer(deal):
    with cdo2.Pricer(deal, warm=False) as opened:
        yield opened


def spreads(deal):
    return pytest.approx(list(cdo2.price(deal)["parSpreadBp"]), 1e-8)


def test_updates_give_the_changed_deals_price(deal):
    with cdo2.Pricer(deal) as pricer:
        pd.testing.assert_frame_equal(pricer.price(), cdo2.price(deal),
                                      rtol=1e-7)
        pricer.update_curve("=B", [0.05])
        pricer.update_recovery(0, 0.25)
        pricer.update_zero_rates(np.array([0.01]))
        for name in pricer.names:
            pricer.update_beta(name, 0.8)
        deal["market"].update(correlation=0.64,
                              discount={"times": [5], "zeroRates": [0.01]})
        deal["market"]["names"][:] = [[0.01, 0.25], [0.05, 0.4]]
        assert list(pricer.price_array()) == spreads(deal)
        pricer.update_default("=B", 0.9)
        assert pricer.price_array("realisedLoss")[0] == pytest.approx(0.1)
    with pytest.raises(RuntimeError, match="closed"):
        pricer.price()


def test_a_sweep_is_many_prices_and_moves_nothing(deal, pricer):
    pricer.update_recovery("=B", 0.2)
    before = pricer.price_array()
    hazards = np.array([[0.02, 0.01], [0.03, 0.06], [0.001, 0.1]])
    correlations = np.array([0.1, 0.5, 0.8])
    swept = pricer.sweep(curves=hazards, betas=np.sqrt(correlations),
                         recoveries={"=B": [0.1, 0.2, 0.3]})
    for row in range(3):
        deal["market"]["names"]["hazard"] = hazards[row]
        deal["market"]["names"]["recovery"] = [0.4, 0.1 * (row + 1)]
        deal["market"]["correlation"] = correlations[row]
        assert list(swept[row]) == spreads(deal)
    with pytest.raises(cdo2.InvalidInput, match="row 1 of the sweep"):
        pricer.sweep(curves=[0.2, 0.2], betas=[0.5, np.nan])
    assert list(pricer.price_array()) == list(before)


@pytest.mark.parametrize("call, message", [
    (lambda p: p.update_curve("=C", [0.1]), 'no name "=C"'),
    (lambda p: p.update_curve(7, [0.1]), "position 7"),
    (lambda p: p.update_curve(0, [0.1, 0.2]), "Société A"),
    (lambda p: p.update_curve(0, ["high"]), "give numbers"),
    (lambda p: p.update_beta(0, [0.1, 0.2]), "one number"),
    (lambda p: p.price_array("parSpread"), "parSpreadBp"),
    (lambda p: p.sweep(), "one row for each market"),
    (lambda p: p.sweep(curves=[0.1], betas=[0.1, 0.2]), "one length"),
    (lambda p: p.sweep(curves=np.ones((2, 3))), "3 columns for 2 names"),
])
def test_bad_input_changes_nothing(pricer, call, message):
    before = list(pricer.price_array())
    with pytest.raises(cdo2.InvalidInput, match=message):
        call(pricer)
    assert list(pricer.price_array()) == before


def test_cs01_is_that_of_risk(deal, pricer):
    risk = cdo2.risk(deal).set_index(["tranche", "name"])["cs01"]
    assert pricer.cs01(1)["=B"] == pytest.approx(risk["0% - 30%", "=B"], 1e-3)


def test_another_thread_may_price(pricer):
    with ThreadPoolExecutor() as threads:
        assert (list(threads.submit(pricer.price_array).result())
                == list(pricer.price_array()))


def test_a_simulation_prices_too_and_a_new_warning_is_given(deal):
    with cdo2.Pricer(deal, engine="mc", paths=5000) as pricer:
        assert list(pricer.price_array()) == list(
            cdo2.price(deal, engine="mc", paths=5000)["parSpreadBp"])
        pricer.update_curve(0, [90])
        with pytest.warns(cdo2.Cdo2Warning, match="certain to be gone"):
            pricer.price_array()

import pandas as pd
import pytest

import cdo2


def deal(paydown):
    tape = pd.DataFrame({
        "Borrower ID": ["A", "B"], "Current Balance": [300, 100],
        "Rating": ["AAA", "AAA"], "LGD": [0.4, 0.4],
        "Maturity (years)": [4, 4], "Amortisation": ["linear", "FIXE"]})
    return {
        "trade": {"schedule": {"years": 3, "paymentsPerYear": 1},
                  "notionals": tape, "paydown": paydown,
                  "tranches": [{"attach": "0%", "detach": "60%",
                                "couponBp": 1000}]},
        "market": {"discount": {"times": [1], "zeroRates": [0]},
                   "names": tape, "correlation": 0.2,
                   "ratings": pd.DataFrame({"rating": ["AAA"],
                                            "hazard": [0]})}}


@pytest.mark.parametrize("paydown, balances", [
    ("pro-rata", [180, 120, 60]), ("sequential", [240, 200, 100])])
def test_flows_follow_the_paydown(paydown, balances):
    """A quarter of the pool is repaid in each year, and none defaults."""
    flows = cdo2.cash_flows(deal(paydown))
    opening = pd.Series([240, *balances[:-1]])
    assert list(flows["years"]) == [1, 2, 3]
    assert list(flows["balance"]) == pytest.approx(balances)
    assert list(flows["principal"]) == pytest.approx(list(opening - balances))
    assert list(flows["premium"]) == pytest.approx(list(opening / 10))
    with cdo2.Pricer(deal(paydown)) as pricer:
        assert pricer.price()["riskyAnnuity"][0] == pytest.approx(
            opening.sum())

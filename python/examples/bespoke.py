"""From an index's tranche quotes to a bespoke CDO-squared and its hedges.

Run it with the path of a picture to write. All names and quotes are made up.
"""

import sys
import warnings
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import cdo2

DESK = Path(__file__).resolve().parents[2] / "examples" / "desk"
WORKBOOK = DESK / "desk.xlsx"
POOLS = ["North", "East", "South"]
POOL_SIZE = 50


def bespoke(shared: int, correlation: Any) -> dict[str, Any]:
    """Three pools that have some names in common, and the rest their own."""
    names = [f"Credit {number:03d}" for number in range(1, 161)]
    notionals = pd.DataFrame(0.0, index=names, columns=POOLS)
    for i, pool in enumerate(POOLS):
        own = names[POOL_SIZE * i + shared:POOL_SIZE * (i + 1)]
        notionals.loc[names[:shared] + own, pool] = 10e6
    return {
        "trade": {
            "schedule": {"maturity": "2031-12-20"},
            "notionals": notionals,
            "recoveryWritesDown": False,
            "children": [{"pool": pool, "attach": "4%", "detach": "9%"}
                         for pool in POOLS],
            "tranches": [
                {"name": "Junior", "attach": "0%", "detach": "30%"},
                {"name": "Senior", "attach": "60%", "detach": "100%"}],
        },
        "market": {
            "valuationDate": "2027-01-15",
            "discount": {"file": WORKBOOK, "sheet": "Rates"},
            "names": {"file": WORKBOOK, "sheet": "Names"},
            "stochasticRecovery": {"floor": 0},
            "correlation": correlation,
        },
    }


def main(picture: str) -> None:
    fitted = cdo2.calibrate(DESK / "index.json", WORKBOOK, "mixture")
    print(fitted.fit[["attach", "detach", "market", "model"]])

    deal = bespoke(20, fitted)
    prices = cdo2.price(deal)
    print(prices[["name", "notional", "parSpreadBp"]])
    tranches = list(prices["name"])

    # Overlap changes the trade, so each point is a deal of its own. The
    # tolerance is wide, as a picture needs no more.
    quick: dict[str, Any] = {"tolerance": "20%"}
    by_overlap = pd.DataFrame(
        {100 * shared / POOL_SIZE:
         cdo2.price(bespoke(shared, fitted), **quick)["parSpreadBp"].values
         for shared in range(0, POOL_SIZE + 1, 10)}, index=tranches).T

    # Correlation changes only the market, so one call sweeps it.
    correlations = np.linspace(0.2, 0.9, 15)
    with (cdo2.Pricer(bespoke(20, 0.3), warm=False, engine="convolution",
                      **quick) as pricer,
          warnings.catch_warnings()):
        # The sweep is meant to go far from the first market.
        warnings.filterwarnings("ignore", "the market has moved far")
        by_correlation = pd.DataFrame(
            pricer.sweep(betas=np.sqrt(correlations)),
            index=correlations, columns=tranches)

    risk = cdo2.risk(deal, **quick)
    hedges = risk[risk["tranche"] == "Junior"].set_index("name")["cdsHedge"]

    figure, axes = plt.subplots(2, 2, figsize=(11, 8), layout="constrained")
    fit = fitted.fit.set_index(fitted.fit["attach"] + " - "
                               + fitted.fit["detach"])
    fit[["market", "model"]].plot.bar(
        ax=axes[0, 0], rot=0, title="The index's tranches",
        ylabel="Upfront in %, or spread in bp")
    by_overlap.plot(ax=axes[0, 1], marker="o", title="Overlap",
                    xlabel="Names that all pools share, %",
                    ylabel="Par spread, bp")
    by_correlation.plot(ax=axes[1, 0], title="A flat correlation",
                        xlabel="Correlation", ylabel="Par spread, bp")
    (hedges.nlargest(12)[::-1] / 1e6).plot.barh(
        ax=axes[1, 1], title="The junior tranche's largest hedges")
    axes[1, 1].set(xlabel="CDS protection to sell, millions", ylabel="")
    figure.savefig(picture)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "bespoke.png")

"""Hedges a book's spread risk with index and single-name swaps.

Run it with the path of the hedged book to write. All names and quotes are
made up.
"""

import json
import os
import sys
from pathlib import Path
from typing import Any

import pandas as pd

import cdo2

FOLDER = Path(__file__).resolve().parents[2] / "examples" / "two-indices"
SCHEDULE = {"maturity": "2031-12-20"}
LOT = 10_000


def swap(kind: str, label: str, to_sell: float,
         coupon_bp: float) -> dict[str, Any]:
    """A trade of a book, in whole lots."""
    return {"id": label, "trade": {"schedule": SCHEDULE, "cds": {
        kind: label, "notional": LOT * abs(round(to_sell / LOT)),
        "couponBp": int(coupon_bp), "side": "sell" if to_sell > 0 else "buy"}}}


def on_market(trade: Any) -> dict[str, Any]:
    return {"trade": trade, "market": FOLDER / "market.json"}


def hedges(files: list[Path]) -> list[dict[str, Any]]:
    """An index against each index tranche, and names against what is left."""
    swaps = []
    for file in files:
        terms = json.loads(file.read_text())
        if "notionals" not in terms:
            risk = cdo2.risk(on_market(file), by="tranche").iloc[0]
            size = terms["tranches"][0]["notional"]
            swaps.append(swap("index", terms["index"],
                              size * risk["tradedIndexHedgeRatio"],
                              risk["tradedIndexCouponBp"]))
    left = pd.concat([
        cdo2.risk(on_market(trade))
        for trade in [*files, *(each["trade"] for each in swaps)]
    ]).groupby("name").agg({"tradedCdsHedge": "sum",
                            "tradedCdsCouponBp": "max"})
    return swaps + [swap("name", str(name), size, coupon)
                    for name, size, coupon in left.itertuples()
                    if abs(size) > LOT / 2]


def main(out: Path) -> None:
    book = json.loads((FOLDER / "book.json").read_text())
    files = [FOLDER / name for name in book["trades"]]

    def from_out(file: Path) -> str:
        return os.path.relpath(file, out.resolve().parent)

    trades = [{"id": file.stem, "trade": from_out(file)} for file in files]
    lines = ",\n".join(f"    {json.dumps(trade)}"
                       for trade in trades + hedges(files))
    out.write_text(f"""{{
  "format": 1,
  "description": "{book['description']}, hedged",
  "market": {json.dumps(from_out(FOLDER / 'market.json'))},
  "trades": [
{lines}
  ]
}}
""")
    for label, path in ("Before", FOLDER / "book.json"), ("After", out):
        largest = cdo2.risk(path)["cs01"].abs().max()
        print(f"{label}, the largest netted CS01 is {largest:,.1f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))

"""Times an installed FinancePy's adjusted binomial model on a plain CDO.

Standard input has the numbers that PlainPeers.describe writes. Each line of
output has a label, the median microseconds for the whole stack, and then the
expected loss of each tranche at each date, as a share of the pool.
"""

import contextlib
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

# FinancePy prints a banner when it is imported.
with contextlib.redirect_stdout(sys.stderr):
    from financepy.models import gauss_copula_onefactor as model

Floats = NDArray[np.float64]


class Deal:
    """Names of equal notional and one beta, under a stack of tranches."""

    def __init__(self, numbers: Floats) -> None:
        years, frequency, _, beta, names, _ = numbers[:6]
        self.count = int(names)
        rows = numbers[6:6 + 3 * self.count].reshape(-1, 3)
        self.recovery = rows[:, 1].copy()
        self.hazard = rows[:, 2].copy()
        self.beta = np.full(self.count, beta)
        self.times = np.arange(1, years * frequency + 1) / frequency
        self.strikes = numbers[6 + 3 * self.count:].reshape(-1, 2).tolist()

    def by_tranche(self, steps: int, scale: float) -> list[float]:
        """As FinancePy's own tranche does it: one call for each tranche."""
        losses = []
        for years in self.times:
            alive = np.exp(-scale * years * self.hazard)
            for low, high in self.strikes:
                left = model.tranche_surv_prob_adj_binomial(
                    low, high, self.count, alive, self.recovery, self.beta,
                    steps)
                losses.append((1 - left) * (high - low))
        return losses

    def by_law(self, steps: int, scale: float) -> list[float]:
        """The quickest use of its parts: one law for all the tranches."""
        mean = float(np.mean(1 - self.recovery))
        ratios = (1 - self.recovery) / mean
        points = np.arange(self.count + 1) * mean / self.count
        payoffs = np.array([np.clip(points - low, 0, high - low)
                            for low, high in self.strikes])
        losses: list[float] = []
        for years in self.times:
            chance = -np.expm1(-scale * years * self.hazard)
            losses.extend(payoffs @ model.loss_dbn_hetero_adj_binomial(
                self.count, chance, ratios, self.beta, steps))
        return losses


def median_micros(price: Callable[[float], list[float]]) -> float:
    """The least median of several windows, with the hazard rates moving."""
    seconds = []
    for turn in range(150):
        start = time.perf_counter()
        price(1 - 1e-4 * turn)
        seconds.append(time.perf_counter() - start)
    return 1e6 * min(statistics.median(seconds[first:first + 10])
                     for first in range(0, len(seconds), 10))


def main() -> None:
    deal = Deal(np.array(sys.stdin.read().split(), dtype=np.float64))
    for label, way in ("tranches", deal.by_tranche), ("laws", deal.by_law):
        for steps in 20, 25, 30, 50:
            losses = way(steps, 1)
            print(f"{label}/{steps}", median_micros(partial(way, steps)),
                  *losses)


if __name__ == "__main__":
    main()

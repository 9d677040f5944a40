"""Times an installed FinancePy's adjusted binomial model on a plain CDO.

Standard input has the numbers that AgainstFinancePy.describe writes. Each line
of output has a label, the median microseconds for the whole stack, and then
the expected loss of each tranche at each date, as a share of the pool.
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
    """Names of equal notional under tranches, with a beta at each strike."""

    def __init__(self, numbers: Floats) -> None:
        self.count, dates = int(numbers[0]), int(numbers[1])
        end = 2 + (1 + dates) * self.count
        rows = numbers[2:end].reshape(self.count, -1)
        self.recovery = rows[:, 0].copy()
        self.hazards = rows[:, 1:].T.copy()
        self.tranches = numbers[end:].reshape(-1, 4).tolist()
        self.betas = {beta: np.full(self.count, beta)
                      for row in self.tranches for beta in row[2:]}
        self.mean = float(np.mean(1 - self.recovery))
        self.ratios = (1 - self.recovery) / self.mean
        points = np.arange(self.count + 1) * self.mean / self.count
        # By beta: what each tranche takes from the law at that beta.
        self.payoffs = {
            beta: np.array([(at_high == beta) * np.minimum(points, high)
                            - (at_low == beta) * np.minimum(points, low)
                            for low, high, at_low, at_high in self.tranches])
            for beta in self.betas}

    def loss(self, low: float, high: float, beta: float, alive: Floats,
             steps: int) -> float:
        left = model.tranche_surv_prob_adj_binomial(
            low, high, self.count, alive, self.recovery, self.betas[beta],
            steps)
        return float((1 - left) * (high - low))

    def by_tranche(self, steps: int, scale: float) -> list[float]:
        """As FinancePy's own tranche does it, but in one call if it can."""
        losses = []
        for hazard in self.hazards:
            alive = np.exp(-scale * hazard)
            for low, high, at_low, at_high in self.tranches:
                if at_low == at_high:
                    losses.append(self.loss(low, high, at_low, alive, steps))
                else:
                    losses.append(self.loss(0, high, at_high, alive, steps)
                                  - self.loss(0, low, at_low, alive, steps))
        return losses

    def by_law(self, steps: int, scale: float) -> list[float]:
        """The quickest use of its parts: one law for each beta."""
        losses: list[float] = []
        for hazard in self.hazards:
            chance = -np.expm1(-scale * hazard)
            losses.extend(sum(
                payoff @ model.loss_dbn_hetero_adj_binomial(
                    self.count, chance, self.ratios, self.betas[beta], steps)
                for beta, payoff in self.payoffs.items()))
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
        for steps in 20, 25, 30, 50, 75, 100, 200:
            losses = way(steps, 1)
            print(f"{label}/{steps}", median_micros(partial(way, steps)),
                  *losses)


if __name__ == "__main__":
    main()

"""What Python adds to a tick and a price, with the cdo2 package installed.

Java's time is that of the same ticks inside one sweep, in the same process.
"""

import statistics
import time
from pathlib import Path

import numpy as np

import cdo2

CASES = Path(__file__).resolve().parents[2] / "golden" / "cases"
TICKS = 2000


def main() -> None:
    hazards = np.linspace(0.009, 0.011, TICKS).reshape(-1, 1)
    with cdo2.Pricer(CASES / "hull-white-100" / "deal.json") as pricer:
        name = pricer.names[7]
        java, python = [], []
        for _ in range(25):
            start = time.perf_counter()
            pricer.sweep(curves={name: hazards})
            middle = time.perf_counter()
            for quotes in hazards:
                pricer.update_curve(name, quotes)
                pricer.price_array()
            java.append(1e6 * (middle - start) / TICKS)
            python.append(1e6 * (time.perf_counter() - middle) / TICKS)
    added = statistics.median(b - a for a, b in zip(java, python))
    print(f"Java takes {statistics.median(java):.1f} us, "
          f"and Python adds {added:.1f} us.")


if __name__ == "__main__":
    main()

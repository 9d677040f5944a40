"""Draws docs/scaling.png from what `bench/run scaling` prints: python3 tools/plot.py < scaling.csv. Needs matplotlib."""
import csv
import sys

import matplotlib

matplotlib.use("Agg")
import matplotlib.pyplot as plt

rows = list(csv.DictReader(sys.stdin))
figure, grid = plt.subplots(2, 3, figsize=(10, 5.2), sharex="col", constrained_layout=True)
for column, (axis, power) in enumerate([("names", 1), ("children", 2), ("dates", 1)]):
    sizes = [int(row["size"]) for row in rows if row["axis"] == axis]
    for plot, field, label, scale in [(grid[0][column], "micros", "Time a price, ms", 1e-3), (grid[1][column], "megabytes", "Off-heap memory, MB", 1)]:
        values = [scale * float(row[field]) for row in rows if row["axis"] == axis]
        plot.loglog(sizes, values, "o-", color="#1f5fa8")
        plot.loglog(sizes, [values[0] * (size / sizes[0]) ** power for size in sizes], ":", color="#6b7785", label="linear" if power == 1 else "quadratic")
        plot.set_ylabel(label if column == 0 else "")
        plot.set_xticks(sizes, [f"{size:,}" for size in sizes])
        plot.yaxis.set_major_formatter("{x:g}")
        plot.minorticks_off()
        plot.grid(color="#edf0f3")
    grid[0][column].legend(frameon=False)
    grid[1][column].set_xlabel(axis.capitalize())
figure.savefig("docs/scaling.png", dpi=100)

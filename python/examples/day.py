"""A day of ticks on a book that holds tranches of two indices.

All names and quotes are made up.
"""

from pathlib import Path

import pandas as pd

import cdo2

FOLDER = Path(__file__).resolve().parents[2] / "examples" / "two-indices"


def send(book: cdo2.LiveBook, tick: str, label: str,
         values: list[float]) -> None:
    if tick == "levels":
        book.update_index_levels(values, index=label)
    elif tick == "correlations":
        book.update_correlations(values, index=label)
    elif tick == "curve":
        book.update_curve(label, values)
    elif tick == "default":
        book.update_default(label, values[0])
    else:
        book.update_zero_rates(values)


def main() -> None:
    ticks = pd.read_csv(FOLDER / "ticks.csv", keep_default_na=False)
    with cdo2.LiveBook(FOLDER / "book.json", warm=False) as book:
        value = book.price_array("presentValue").sum()
        for time, tick, label, values in ticks.to_numpy():
            send(book, tick, label, [float(each) for each in values.split()])
            before, value = value, book.price_array("presentValue").sum()
            print(f"{time} {tick:12} {label:8} {value - before:+12,.0f}  "
                  + ", ".join(book.repriced))


if __name__ == "__main__":
    main()

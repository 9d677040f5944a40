"""A DataFrame as the table that it would be in a file."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ._errors import InvalidInput

TENOR = re.compile(r"\d+(\.\d+)? ?[ymwd][a-z]*|on", re.I)


def label(value: Any) -> str:
    """A label as text. Beside a gap, pandas holds 103 as 103.0."""
    if isinstance(value, tuple):
        return " ".join(map(label, value)).strip()
    if isinstance(value, (float, np.floating)) and float(value).is_integer():
        return str(int(value))
    return str(value)


def _title_of(index: pd.Index, key: str) -> str | None:
    """What an index with no title holds; None if it only counts the rows."""
    if index.inferred_type in ("date", "datetime", "datetime64"):
        return "date"
    if index.inferred_type != "string":
        return None
    return "tenor" if all(map(TENOR.fullmatch, index)) else key


def _with_index(table: pd.DataFrame, key: str) -> pd.DataFrame:
    """An index is a column if it has a title, or holds text or dates."""
    flat = table.set_axis([label(title) for title in table.columns], axis=1)
    titles = {title.lower() for title in flat.columns}
    for level in reversed(range(table.index.nlevels)):
        index = table.index.get_level_values(level)
        title = _title_of(index, key) if index.name is None else index.name
        if title is not None and label(title).lower() not in titles:
            flat.insert(0, label(title), index.array)
            titles.add(label(title).lower())
    return flat


def records(table: pd.DataFrame, key: str = "name") -> list[dict[str, Any]]:
    """The key is the title that an index of text gets."""
    table = _with_index(table, key)
    titles = list(table.columns)
    for title in titles:
        if titles.count(title) > 1:
            raise InvalidInput(f'a DataFrame has two columns "{title}"; '
                               "keep one")
    # A column's own array keeps its type, so a float32 of 0.4 stays 0.4.
    columns = [table.iloc[:, i].array for i in range(len(titles))]
    return [{title: None if pd.api.types.is_scalar(cell) and pd.isna(cell)
             else cell for title, cell in zip(titles, row)}
            for row in zip(*columns)]


def csv(table: pd.DataFrame, key: str) -> str:
    cells = [{title: "" if cell is None else label(cell)
              for title, cell in row.items()} for row in records(table, key)]
    return str(pd.DataFrame(cells).to_csv(index=False))

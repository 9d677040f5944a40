"""Reads pandas' labels, so that none is taken as a position."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from ._errors import InvalidInput
from ._frames import label


def counts_rows(index: pd.Index) -> bool:
    """Whether an index is the 0, 1, 2 that pandas gives to what has none."""
    return index.name is None and list(index) == list(range(len(index)))


def by_name(given: Any, names: Sequence[str]) -> Iterator[tuple[Any, Any]]:
    """Each name in a sweep's argument, with its values on every market.

    It gives nothing for an argument that has no names.
    """
    if isinstance(given, Mapping):
        yield from given.items()
    elif isinstance(given, pd.Series):
        labels = list(map(label, given.index))
        if not counts_rows(given.index) and set(labels) & set(names):
            yield from ((name, [value]) for name, value in zip(labels, given))
    elif isinstance(given, pd.DataFrame):
        columns = given.columns.get_level_values(0)
        labelled = (not counts_rows(columns)
                    or set(map(label, columns)) <= set(names))
        if given.columns.has_duplicates:
            raise InvalidInput("a DataFrame has two columns with one label; "
                               "keep one")
        if not labelled and len(columns) != len(names):
            raise InvalidInput("the DataFrame's columns have no labels; "
                               "title them with the names")
        for name in columns.unique():
            yield label(name) if labelled else name, given[name]


def aligned(parts: list[Any]) -> list[Any]:
    """The parts, with labelled rows in the order of the first to have any."""
    order, found = None, []
    for part in parts:
        if (isinstance(part, (pd.Series, pd.DataFrame))
                and not counts_rows(part.index)):
            order = part.index if order is None else order
            if not part.index.equals(order):
                if (order.has_duplicates or len(order) != len(part)
                        or set(order) != set(part.index)):
                    raise InvalidInput("the rows of a sweep's tables have "
                                       "different labels; give all the same")
                part = part.loc[order]
        found.append(part)
    return found

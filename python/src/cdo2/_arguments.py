"""Spells Python's values as the command's arguments and files."""

import datetime
import decimal
import json
import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from . import _jvm
from ._errors import InvalidInput
from ._results import Calibration

Location: TypeAlias = str | os.PathLike[str]
Document: TypeAlias = Location | Mapping[str, Any]
Table: TypeAlias = Location | pd.DataFrame | Mapping[str, Any]
Option: TypeAlias = str | float | datetime.date | Sequence[float] | None


def _with_index(table: pd.DataFrame) -> pd.DataFrame:
    """An index is a column if it has a title, or stands in for the names."""
    titles = {str(title).lower() for title in table.columns}
    if any(title is not None and str(title).lower() not in titles
           for title in table.index.names):
        return table.reset_index()
    if "name" not in titles and table.index.inferred_type == "string":
        return table.rename_axis("name").reset_index()
    return table


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    table = _with_index(table)
    titles = [str(title) for title in table.columns]
    for title in titles:
        if titles.count(title) > 1:
            raise InvalidInput(f'a DataFrame has two columns "{title}"; '
                               "keep one")
    # A column's own array keeps its type, so a float32 of 0.4 stays 0.4.
    columns = [table.iloc[:, i].array for i in range(len(titles))]
    return [{title: cell for title, cell in zip(titles, row)
             if not (pd.api.types.is_scalar(cell) and pd.isna(cell))}
            for row in zip(*columns)]


def _plain(value: Any) -> Any:
    """What JSON can hold, for a value that it cannot."""
    if isinstance(value, pd.DataFrame):
        return _records(value)
    if isinstance(value, Calibration):
        return value.correlation
    if isinstance(value, (datetime.date, np.datetime64)):
        return str(value)[:10]
    if isinstance(value, (np.ndarray, pd.Series, pd.Index)):
        return list(value)
    if isinstance(value, np.floating):
        return float(str(value))
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, decimal.Decimal):
        return float(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise InvalidInput(f"a {type(value).__name__} cannot be part of a deal; "
                       "use numbers, text, dates, lists, dicts or DataFrames")


class Arguments:
    """A command line, with the files that exist only for it."""

    def __init__(self, *words: str) -> None:
        self.words = list(words)
        self.files: list[str] = []

    def path(self, location: Location) -> str:
        text = os.fspath(location)
        if not isinstance(text, str):
            raise TypeError("a path is text, not bytes")
        moved = os.getcwd() != _jvm.working_folder()
        if moved or text.startswith(("-", "{")):
            return os.path.join(os.getcwd(), text)
        return text

    def _file(self, name: str, text: str) -> str:
        """It lies in the working folder, where its paths start from."""
        path = self.path(name)
        self.files += [path, text]
        return path

    def document(self, what: str, given: Document) -> str:
        if isinstance(given, Mapping):
            return self._file(f"{what} (dict)",
                              json.dumps(given, default=_plain, indent=1))
        return self.path(given)

    def table(self, what: str, given: Table) -> str:
        """A dict is a file with options, as in a deal."""
        if isinstance(given, pd.DataFrame):
            return self._file(f"{what} (DataFrame)",
                              _with_index(given).to_csv(index=False))
        if isinstance(given, Mapping):
            return json.dumps({key: self.path(value) if key == "file"
                               else value for key, value in given.items()},
                              default=_plain)
        return self.path(given)

    def add(self, *words: str, **options: Option) -> "Arguments":
        self.words += words
        for key, value in options.items():
            flag = "--" + key.replace("_", "-")
            if value is None or value is False:
                continue
            if isinstance(value, (list, tuple, np.ndarray)):
                value = ",".join(map(str, value))
            elif isinstance(value, float) and value.is_integer():
                value = int(value)
            self.words.append(flag if value is True else f"{flag}={value}")
        return self

"""Spells Python's values as the command's arguments and files."""

import datetime
import decimal
import json
import numbers
import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from . import _frames, _jvm
from ._errors import InvalidInput, WrongType
from ._results import Calibration

Location: TypeAlias = str | os.PathLike[str]
Document: TypeAlias = Location | Mapping[str, Any]
Table: TypeAlias = Location | pd.DataFrame | Mapping[str, Any]
Option: TypeAlias = str | float | datetime.date | Sequence[float] | None


def _plain(value: Any) -> Any:
    """What JSON can hold, for a value that it cannot."""
    if isinstance(value, pd.DataFrame):
        # A row of a table has no key for a gap.
        return [{title: cell for title, cell in row.items()
                 if cell is not None} for row in _frames.records(value)]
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


def _json(what: str, given: Mapping[str, Any]) -> str:
    try:
        return json.dumps(given, default=_plain, indent=1)
    except (TypeError, RecursionError) as error:
        raise InvalidInput(f"the {what} cannot be written as JSON ({error}); "
                           "use text for its keys") from None


class Arguments:
    """A command line, with the files that exist only for it."""

    def __init__(self, *words: str) -> None:
        self.words = list(words)
        self.files: list[str] = []

    def path(self, location: Location, what: str = "the path",
             wanted: str = "a path") -> str:
        text = (os.fspath(location) if isinstance(location, os.PathLike)
                else location)
        if not isinstance(text, str):
            raise WrongType(what, location, wanted)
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
            return self._file(f"{what} (dict)", _json(what, given))
        return self.path(given, f"the {what}", "a path or a dict")

    def table(self, what: str, given: Table) -> str:
        """A dict is a file or a DataFrame with options, as in a deal."""
        if isinstance(given, pd.DataFrame):
            key = "scenario" if what == "scenarios" else "name"
            return self._file(f"{what} (DataFrame)", _frames.csv(given, key))
        if isinstance(given, Mapping):
            return _json(what, {key: self.table(what, value) if key == "file"
                                else value for key, value in given.items()})
        return self.path(given, f"the table of {what}",
                         "a path, a DataFrame or a dict of options")

    def add(self, *words: str, **options: Option) -> "Arguments":
        for word in words:
            if not isinstance(word, str):
                raise WrongType("the model", word, "text")
        self.words += words
        for key, value in options.items():
            flag = "--" + key.replace("_", "-")
            if value is None or value is False:
                continue
            if value is True:
                self.words.append(flag)
                continue
            if isinstance(value, (list, tuple, np.ndarray, pd.Series)):
                value = ",".join(map(str, value))
            elif not isinstance(value, (str, numbers.Number, np.generic,
                                        datetime.date, os.PathLike)):
                raise WrongType(key, value, "text, a number or a date")
            elif isinstance(value, float) and value.is_integer():
                value = int(value)
            self.words.append(f"{flag}={value}")
        return self

"""A warm pricer of one deal, and one of a book."""

import datetime
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from . import _jvm
from ._arguments import Arguments, Document, Option
from ._errors import WrongType
from ._live import LiveMarket, whole
from ._results import frame


def _arguments(what: str, given: Document, engine: str,
               options: dict[str, Option]) -> Arguments:
    arguments = Arguments()
    return arguments.add(arguments.document(what, given), engine=engine,
                         **options)


def _id(given: str) -> str:
    if not isinstance(given, str):
        raise WrongType("a trade's id", given, "text")
    return given


class Pricer(LiveMarket):
    """Prices one deal again and again. Use it in a with statement."""

    def __init__(self, deal: Document, engine: str = "auto",
                 warm: bool = True, **options: Option) -> None:
        """Takes the options of `price`.

        Warming up takes a few seconds, after which every price is quick.
        """
        super().__init__(_arguments("deal", deal, engine, options), False,
                         warm)

    def price(self) -> pd.DataFrame:
        """What `cdo2.price` gives, on the market as it stands."""
        result = self._prices()[0]
        return frame(result["tranches"], result, "tranches")

    def cs01(self, tranche: int = 0) -> pd.Series:
        """By name, a tranche's change in value for 1 bp on its spreads."""
        values = _jvm.wait(self._java.startCs01(
            whole("tranche", tranche, "its position, from 0")))
        return pd.Series(np.array(values), index=self.names, name="cs01")


class LiveBook(LiveMarket):
    """Prices a book's trades on one market. Use it in a with statement.

    A price works only on the trades that updates have touched. Arrays have
    every tranche of each trade, in the order of `trades`.
    """

    trades: list[str]

    def __init__(self, book: Document, engine: str = "auto",
                 warm: bool = True, **options: Option) -> None:
        """Takes a book file or dict, and the options of `price`."""
        super().__init__(_arguments("book", book, engine, options), True,
                         warm)
        self.trades = [str(trade) for trade in self._java.trades()]

    def _change(self, start: Callable[[], Any]) -> None:
        with self._using_shared:
            try:
                _jvm.wait(start())
            finally:
                self._count_tranches()
                self.trades = [str(trade) for trade in self._java.trades()]
        self._warn()

    def add(self, id: str, trade: Document) -> None:
        """Adds a trade after the others, from its file or its dict."""
        arguments = Arguments()
        path = arguments.document("trade", trade)
        self._change(
            lambda: self._java.startAdding(_id(id), path, arguments.files))

    def remove(self, id: str) -> None:
        """Takes a trade out of the book."""
        self._change(lambda: self._java.startRemoving(_id(id)))

    def update_valuation_date(self, date: datetime.date | str) -> None:
        """Moves to a later day, with every quote as it stands."""
        if not isinstance(date, (str, datetime.date, np.datetime64)):
            raise WrongType("the date", date, "a date, or text")
        day = date if isinstance(date, str) else str(date)[:10]
        self._change(lambda: self._java.startMovingTo(day))

    def price(self) -> pd.DataFrame:
        """A row for each trade and tranche, on the market as it stands."""
        return pd.DataFrame([
            {"trade": trade, **tranche}
            for trade, result in zip(self.trades, self._prices())
            for tranche in result["tranches"]])

    @property
    def repriced(self) -> list[str]:
        """The trades that the last price had to work on."""
        return [str(trade) for trade in self._java.repriced()]

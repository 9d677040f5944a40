"""A warm pricer of one deal, and one of a book."""

import numpy as np
import pandas as pd

from . import _jvm
from ._arguments import Arguments, Document, Option
from ._live import LiveMarket, whole
from ._results import frame


def _arguments(what: str, given: Document, engine: str,
               options: dict[str, Option]) -> Arguments:
    arguments = Arguments()
    return arguments.add(arguments.document(what, given), engine=engine,
                         **options)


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

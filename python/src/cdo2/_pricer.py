"""A warm pricer, whose market is updated in place."""

import functools
import json
import threading
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

import jpype
import jpype.nio
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from . import _jvm
from ._arguments import Arguments, Document, Option
from ._errors import InvalidInput, warn
from ._results import frame

Floats: TypeAlias = NDArray[np.float64]
Name: TypeAlias = str | int
ByName: TypeAlias = Mapping[str, ArrayLike] | pd.DataFrame | ArrayLike

# The order of HostMarket.Update.
CURVE, RECOVERY, BETA, ZERO_RATES, DEFAULT = range(5)

# The numbers in the memory shared with Java: more than any curve has quotes,
# or any deal tranches.
SHARED = 2048


@functools.lru_cache(maxsize=32)
def _java_text(text: str) -> Any:
    return jpype.JString(text)


def _floats(values: Any) -> Floats:
    try:
        return np.ascontiguousarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InvalidInput(f"{error}; give numbers") from None


class Pricer:
    """Prices one deal again and again. Use it in a with statement.

    A name is its label, or its position in `names`. An update that raises
    InvalidInput changes nothing.
    """

    names: list[str]

    def __init__(self, deal: Document, engine: str = "auto",
                 warm: bool = True, **options: Option) -> None:
        """Takes the options of `price`.

        Warming up takes a few seconds, after which every price is quick.
        """
        arguments = Arguments()
        arguments.add(arguments.document("deal", deal), engine=engine,
                      **options)
        self._java = _jvm.wait(
            _jvm.calls().pricer(arguments.words, arguments.files))
        self.names = [str(name) for name in self._java.names()]
        self._positions = {name: i for i, name in enumerate(self.names)}
        self._simulates = bool(self._java.simulates())
        self._tranches = int(self._java.tranches())
        memory = bytearray(8 * SHARED)
        self._java.share(jpype.nio.convertToDirectBuffer(memory))
        self._shared = np.frombuffer(memory, dtype=np.float64)
        self._using_shared = threading.Lock()
        if warm and not self._simulates:
            _jvm.wait(self._java.startWarmUp())
        self._warn()

    def __enter__(self) -> "Pricer":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees the pricer's memory now, and not at a later collection."""
        self._java.close()

    def _warn(self) -> None:
        while (message := self._java.nextWarning()) is not None:
            warn(str(message))

    def _position(self, name: Name) -> int:
        if not isinstance(name, str):
            return name.__index__()
        if name in self._positions:
            return self._positions[name]
        try:
            return int(self._java.indexOf(name))
        except jpype.JException as error:
            raise _jvm.translated(error) from None

    def _update(self, kind: int, name: Name, values: ArrayLike) -> None:
        position = self._position(name)
        given = _floats(values).ravel()[:SHARED]
        try:
            with self._using_shared:
                self._shared[:given.size] = given
                self._java.update(kind, position, given.size)
        except jpype.JException as error:
            raise _jvm.translated(error) from None

    def update_curve(self, name: Name, quotes: ArrayLike) -> None:
        """Replaces a name's quotes with as many of the same form and unit."""
        self._update(CURVE, name, quotes)

    def update_recovery(self, name: Name, recovery: float) -> None:
        self._update(RECOVERY, name, recovery)

    def update_beta(self, name: Name, beta: float) -> None:
        self._update(BETA, name, beta)

    def update_default(self, name: Name, recovery: float) -> None:
        """Has a name default today. This cannot be undone."""
        self._update(DEFAULT, name, recovery)

    def update_zero_rates(self, zero_rates: ArrayLike) -> None:
        """Replaces the discount curve's rates, 0.04 for 4%."""
        self._update(ZERO_RATES, 0, zero_rates)

    def price(self) -> pd.DataFrame:
        """What `cdo2.price` gives, on the market as it stands."""
        result = json.loads(str(_jvm.wait(self._java.startJson())))
        self._warn()
        return frame(result["tranches"], result, "tranches")

    def price_array(self, field: str = "parSpreadBp") -> Floats:
        """One column of `price`, without the cost of a DataFrame."""
        try:
            with self._using_shared:
                warned = (_jvm.wait(self._java.startPrice(field))
                          if self._simulates
                          else self._java.price(_java_text(field)))
                figures = self._shared[:self._tranches].copy()
        except jpype.JException as error:
            raise _jvm.translated(error) from None
        if warned:
            self._warn()
        return figures

    def cs01(self, tranche: int = 0) -> pd.Series:
        """By name, a tranche's change in value for 1 bp on its spreads."""
        values = _jvm.wait(self._java.startCs01(tranche))
        return pd.Series(np.array(values), index=self.names, name="cs01")

    def measure_error(self) -> float:
        """Simulates once, anchors `auto` there, and gives the error bound."""
        return float(_jvm.wait(self._java.startMeasuringError()))

    def _by_name(self, given: ByName) -> Iterator[tuple[int, Floats]]:
        if isinstance(given, (Mapping, pd.DataFrame)):
            for name, values in given.items():
                yield self._position(name), _floats(values)
            return
        table = _floats(given)
        if table.ndim > 1 and table.shape[1] != len(self.names):
            raise InvalidInput(
                f"the array has {table.shape[1]} columns for "
                f"{len(self.names)} names; give one for each, or a dict")
        for position in range(len(self.names)):
            yield position, table[:, position] if table.ndim > 1 else table

    def sweep(self, *, curves: ByName | None = None,
              recoveries: ByName | None = None, betas: ByName | None = None,
              zero_rates: ArrayLike | None = None,
              field: str = "parSpreadBp") -> Floats:
        """Prices many markets in one call: a row each, a column a tranche.

        The first axis of every array runs over the markets. Give a dict or
        a DataFrame for some names, an array with a column for each name, or
        one column that all names take. A last axis holds a curve's quotes.
        The pricer's own market is left as it was.
        """
        updates = [
            (kind, position, values)
            for kind, given in [(CURVE, curves), (RECOVERY, recoveries),
                                (BETA, betas)] if given is not None
            for position, values in self._by_name(given)]
        if zero_rates is not None:
            updates.append((ZERO_RATES, 0, _floats(zero_rates)))
        counts = {len(values) for _, _, values in updates}
        if len(counts) != 1 or 0 in counts:
            raise InvalidInput("a sweep needs arrays with one row for each "
                               "market; give at least one, all of one length")
        markets = counts.pop()
        blocks = [values.reshape(markets, -1) for _, _, values in updates]
        plan = [(kind, position, block.shape[1])
                for (kind, position, _), block in zip(updates, blocks)]
        figures = _jvm.wait(self._java.startSweep(
            markets, np.array(plan, dtype=np.int32).ravel(),
            np.hstack(blocks).ravel(), field))
        self._warn()
        return np.array(figures).reshape(markets, -1)

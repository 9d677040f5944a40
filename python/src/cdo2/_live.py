"""A market that is updated in place, under a warm pricer or book."""

import functools
import json
import operator
import threading
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias, TypeVar

import jpype
import jpype.nio
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from . import _jvm, _labels
from ._arguments import Arguments
from ._errors import InvalidInput, WrongType, warn
from ._frames import label

Floats: TypeAlias = NDArray[np.float64]
Name: TypeAlias = str | int
ByName: TypeAlias = Mapping[str, ArrayLike] | pd.DataFrame | ArrayLike
ByIndex: TypeAlias = Mapping[str, ArrayLike] | ArrayLike
Live = TypeVar("Live", bound="LiveMarket")

# The order of HostMarket.Update.
CURVE, RECOVERY, BETA, ZERO_RATES, DEFAULT, LEVELS, CORRELATIONS = range(7)

# In place of an index's position, for an update that names none.
UNNAMED = -1

# The numbers in the memory shared with Java: more than any curve has quotes.
SHARED = 2048


@functools.lru_cache(maxsize=32)
def _java_text(text: str) -> Any:
    return jpype.JString(text)


def whole(what: str, given: Any, wanted: str) -> int:
    if isinstance(given, bool) or not hasattr(given, "__index__"):
        raise WrongType(what, given, wanted)
    try:
        number = operator.index(given)
    except TypeError:
        raise WrongType(what, given, wanted) from None
    # Java says that it is out of range, if it fits Java's int.
    return max(-2 ** 31, min(2 ** 31 - 1, number))


def _field(given: Any) -> Any:
    if not isinstance(given, str):
        raise WrongType("field", given, 'text, such as "parSpreadBp"')
    return _java_text(given)


def _floats(values: Any) -> Floats:
    if values is None or isinstance(values, (bool, Mapping, set)):
        raise WrongType("a value", values, "numbers")
    try:
        return np.ascontiguousarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InvalidInput(f"{error}; give numbers") from None


class LiveMarket:
    """The updates that a Pricer and a LiveBook both take.

    A name is its label, or its position in `names`. An update that raises
    InvalidInput changes nothing.
    """

    names: list[str]
    indices: list[str]

    def __init__(self, arguments: Arguments, book: bool, warm: bool) -> None:
        self._host = _jvm.wait(
            _jvm.calls().pricer(arguments.words, arguments.files, book))
        self.indices = [str(index) for index in self._java.indices()]
        self.names = [str(name) for name in self._java.names()]
        self._positions = {name: i for i, name in enumerate(self.names)}
        self._using_shared = threading.Lock()
        self._count_tranches()
        if warm and not self._simulates:
            _jvm.wait(self._java.startWarmUp())
        self._warn()

    def _count_tranches(self) -> None:
        self._simulates = bool(self._java.simulates())
        self._tranches = int(self._java.tranches())
        memory = bytearray(8 * max(SHARED, self._tranches))
        self._java.share(jpype.nio.convertToDirectBuffer(memory))
        self._shared = np.frombuffer(memory, dtype=np.float64)

    @property
    def _java(self) -> Any:
        _jvm.check_process()
        return self._host

    def __enter__(self: Live) -> Live:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees its memory now, and not at a later collection."""
        self._java.close()

    def _warn(self) -> None:
        while (message := self._java.nextWarning()) is not None:
            warn(str(message))

    def _position(self, name: Name) -> int:
        if not isinstance(name, str):
            position = whole("a name", name, "its label or its position")
            if self._positions.get(str(position), position) != position:
                warn(f"{position} is taken as a position, though a name has "
                     f'that label; write "{position}" for that name')
            return position
        if name in self._positions:
            return self._positions[name]
        try:
            return int(self._java.indexOf(name))
        except jpype.JException as error:
            raise _jvm.translated(error) from None

    def _in_order(self, kind: int, position: int, labels: pd.Index,
                  rows: Floats) -> Floats:
        """Puts columns where their labels say. The other points stay."""
        if _labels.counts_rows(labels):
            return rows
        if kind == CURVE and position < 0:
            raise InvalidInput(f"there is no name at position {position}; "
                               "use one from 0")
        curve = position if kind == CURVE else -1
        filled = ~np.isnan(rows).all(axis=0)
        try:
            points = list(self._java.points(
                curve, [label(each) for each in labels[filled]]))
            curves = np.tile(np.array(self._java.standing(curve)),
                             (len(rows), 1))
        except jpype.JException as error:
            raise _jvm.translated(error) from None
        curves[:, points] = rows[:, filled]
        return curves

    def _numbers(self, kind: int, name: Name, values: Any) -> Floats:
        """One market's values, in the order of the curve if it has labels."""
        if isinstance(values, Mapping):
            values = pd.Series(values)
        if isinstance(values, pd.DataFrame):
            if 1 not in values.shape:
                raise InvalidInput("the DataFrame has several rows and "
                                   "columns; give one curve, as a Series")
            values = values.iloc[0] if len(values) == 1 else values.iloc[:, 0]
        if isinstance(values, pd.Series) and kind in (CURVE, ZERO_RATES):
            return self._in_order(kind, self._position(name), values.index,
                                  _floats(values)[None, :])
        return _floats(values)

    def _update(self, kind: int, name: Name, values: Any) -> None:
        self._send(kind, self._position(name),
                   self._numbers(kind, name, values))

    def _send(self, kind: int, position: int, values: Floats) -> None:
        java, given = self._java, values.ravel()[:SHARED]
        try:
            with self._using_shared:
                self._shared[:given.size] = given
                java.update(kind, position, given.size)
        except jpype.JException as error:
            raise _jvm.translated(error) from None

    def update_curve(self, name: Name, quotes: ArrayLike) -> None:
        """Replaces a name's quotes with others of the same form and unit.

        A Series or a dict is read by its tenors, and may have only some.
        """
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
        self._update(ZERO_RATES, self.names[0], zero_rates)

    def _index(self, index: str | None) -> int:
        if index is None:
            return UNNAMED
        if not isinstance(index, str):
            raise WrongType("an index", index, "its label")
        try:
            return int(self._java.positionOfIndex(index))
        except jpype.JException as error:
            raise _jvm.translated(error) from None

    def update_index_levels(self, levels: ArrayLike,
                            index: str | None = None) -> None:
        """Replaces an index's levels, each in the form and place it had.

        The index needs its label only where several could be meant.
        """
        self._send(LEVELS, self._index(index), _floats(levels))

    def update_correlations(self, values: ArrayLike,
                            index: str | None = None) -> None:
        """Replaces a flat correlation, a skew's points or a mixture.

        A mixture's correlations come first, and then its weights.
        """
        self._send(CORRELATIONS, self._index(index), _floats(values))

    def _prices(self) -> list[dict[str, Any]]:
        """For each trade, the JSON of the price command."""
        result = json.loads(str(_jvm.wait(self._java.startJson())))
        self._warn()
        return list(result["trades"])

    def price_array(self, field: str = "parSpreadBp") -> Floats:
        """One column of `price`, without the cost of a DataFrame."""
        java = self._java
        text = _field(field)
        try:
            with self._using_shared:
                warned = (_jvm.wait(java.startPrice(text))
                          if self._simulates else java.price(text))
                figures = self._shared[:self._tranches].copy()
        except jpype.JException as error:
            raise _jvm.translated(error) from None
        if warned:
            self._warn()
        return figures

    def measure_error(self) -> float:
        """Simulates once, anchors `auto` there, and gives the error bound."""
        return float(_jvm.wait(self._java.startMeasuringError()))

    def _by_name(self, given: ByName) -> Iterator[tuple[int, Any]]:
        named = list(_labels.by_name(given, self.names))
        if named or isinstance(given, Mapping):
            for name, values in named:
                yield self._position(name), values
            return
        table = given if isinstance(given, pd.Series) else _floats(given)
        if table.ndim > 1 and table.shape[1] != len(self.names):
            raise InvalidInput(
                f"the array has {table.shape[1]} columns for "
                f"{len(self.names)} names; give one for each, or a dict")
        for position in range(len(self.names)):
            yield position, table[:, position] if table.ndim > 1 else table

    def _by_index(self, given: ByIndex | None) -> list[tuple[int, Any]]:
        if isinstance(given, Mapping):
            return [(self._index(index), given[index]) for index in given]
        return [] if given is None else [(UNNAMED, given)]

    def _rows(self, kind: int, position: int, values: Any) -> Floats:
        """A row for each market."""
        if isinstance(values, pd.DataFrame) and kind in (CURVE, ZERO_RATES):
            return self._in_order(kind, position, values.columns,
                                  _floats(values))
        return _floats(values)

    def sweep(self, *, curves: ByName | None = None,
              recoveries: ByName | None = None, betas: ByName | None = None,
              zero_rates: ArrayLike | None = None,
              index_levels: ByIndex | None = None,
              correlations: ByIndex | None = None,
              field: str = "parSpreadBp") -> Floats:
        """Prices many markets in one call: a row each, a column a tranche.

        The first axis of every array runs over the markets. Give a dict or
        a DataFrame for some names, an array with a column for each name, or
        one column that all names take. A last axis holds a curve's quotes.
        Index levels and correlations may be a dict by index. The market is
        left as it was.
        """
        java = self._java
        # A flat correlation replaces the betas, so it goes before them.
        parts = [(CORRELATIONS, position, values)
                 for position, values in self._by_index(correlations)]
        parts += [
            (kind, position, values)
            for kind, given in [(CURVE, curves), (RECOVERY, recoveries),
                                (BETA, betas)] if given is not None
            for position, values in self._by_name(given)]
        parts += [(LEVELS, position, values)
                  for position, values in self._by_index(index_levels)]
        if zero_rates is not None:
            parts.append((ZERO_RATES, 0, zero_rates))
        updates = [
            (kind, position, self._rows(kind, position, values))
            for (kind, position, _), values
            in zip(parts, _labels.aligned([part[2] for part in parts]))]
        counts = {len(values) for _, _, values in updates}
        if len(counts) != 1 or 0 in counts:
            raise InvalidInput("a sweep needs arrays with one row for each "
                               "market; give at least one, all of one length")
        markets = counts.pop()
        blocks = [values.reshape(markets, -1) for _, _, values in updates]
        plan = [(kind, position, block.shape[1])
                for (kind, position, _), block in zip(updates, blocks)]
        figures = _jvm.wait(java.startSweep(
            markets, np.array(plan, dtype=np.int32).ravel(),
            np.hstack(blocks).ravel(), _field(field)))
        self._warn()
        return np.array(figures).reshape(markets, -1)

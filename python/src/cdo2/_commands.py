"""The commands, as functions.

Further keywords are a command's options, with underscores for hyphens:
paths=1_000_000, tolerance="0.1%", integration_tolerance=1e-6.
"""

import json
import tempfile
from pathlib import Path
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from . import _jvm
from ._arguments import Arguments, Document, Location, Option, Table
from ._errors import InvalidInput, warn
from ._results import Calibration, Report, frame

BAD_INPUT = "2"

Level: TypeAlias = Literal["name", "tranche", "trade"]


def _run(arguments: Arguments) -> str:
    call = _jvm.calls().command(arguments.words, arguments.files)
    status, out, err = map(str, _jvm.wait(call))
    if status != "0":
        message = err.partition("error: ")[2].replace("\nerror: ", "\n")
        kind = InvalidInput if status == BAD_INPUT else RuntimeError
        raise kind(message.strip())
    for line in err.splitlines():
        if line.startswith("warning: "):
            warn(line.removeprefix("warning: "))
    return out


def _json(arguments: Arguments) -> dict[str, Any]:
    result: dict[str, Any] = json.loads(_run(arguments.add("--json")))
    for message in result["warnings"]:
        warn(message)
    return result


def _on(deal: Document, *command: str) -> Arguments:
    arguments = Arguments().add(*command)
    return arguments.add(arguments.document("deal", deal))


def _by(level: str, result: dict[str, Any]) -> pd.DataFrame:
    """The rows of a deal's tranches or a book's trades, or of their names."""
    parts, column, label = (("trades", "trade", "id") if "trades" in result
                            else ("tranches", "tranche", "name"))
    if level != "name":
        rows = [{key: value for key, value in part.items() if key != "names"}
                for part in result[parts]]
    elif "names" in result:
        rows = result["names"]
    else:
        rows = [{column: part[label], **name}
                for part in result[parts] for name in part["names"]]
    return frame(rows, result, parts, "names")


def _tranches(result: dict[str, Any]
              ) -> list[tuple[dict[str, str], dict[str, Any]]]:
    """Those of a deal or a book, each after any column for its trade."""
    return [({"trade": trade["id"]} if "trades" in result else {}, tranche)
            for trade in result.get("trades", [result])
            for tranche in trade["tranches"]]


def _checked(level: str) -> str:
    if not isinstance(level, str) or level not in get_args(Level):
        raise InvalidInput(f'by is {level!r}; give "name" or "tranche", '
                           'or for a book "trade"')
    return level


def price(deal: Document, engine: str = "auto",
          **options: Option) -> pd.DataFrame:
    """A row for each tranche of a deal or a book. The attrs have the rest."""
    result = _json(_on(deal, "price").add(engine=engine, **options))
    return frame([trade | tranche for trade, tranche in _tranches(result)],
                 result, "trades", "tranches")


def cash_flows(deal: Document, engine: str = "auto",
               **options: Option) -> pd.DataFrame:
    """Each tranche's expected balance, premium, loss and principal by date."""
    result = _json(_on(deal, "price").add(engine=engine, **options))
    return frame([{**trade, "tranche": tranche["name"], **flow}
                  for trade, tranche in _tranches(result)
                  for flow in tranche["flows"]], result, "trades", "tranches")


def risk(deal: Document, engine: str = "auto",
         by: Level = "name",
         **options: Option) -> pd.DataFrame:
    """A row for each tranche and name, largest CS01 first.

    With by="tranche", a row of market-wide risk and hedges for each tranche.
    A book has a row for each name, netted; or with by="trade", for each trade.
    """
    return _by(_checked(by),
               _json(_on(deal, "risk").add(engine=engine, **options)))


def distribution(deal: Document, **options: Option) -> pd.DataFrame:
    """Each loss and its probability. The attrs have the mean and levels."""
    result = _json(_on(deal, "distribution").add(**options))
    chances = result["probabilities"]
    losses = result["step"] * np.arange(len(chances))
    return frame([{"loss": loss, "probability": chance}
                  for loss, chance in zip(losses, chances)],
                 result, "probabilities")


def solve(deal: Document, engine: str = "auto",
          **options: Option) -> pd.DataFrame:
    """The attachment at which each tranche, at its width, meets a target.

    Give one of spread (in bp), expected_loss and probability_of_loss; and
    if wanted a tranche (its name, or its position from 1) and a width.
    """
    result = _json(_on(deal, "solve").add(engine=engine, **options))
    return frame(result["tranches"], result, "tranches")


def calibrate(deal: Document, quotes: Table, model: str = "base-correlation",
              **options: Option) -> Calibration:
    """Fits "base-correlation" or a "mixture" to an index's tranche quotes."""
    arguments = _on(deal, "calibrate", model)
    result = _json(arguments.add(quotes=arguments.table("quotes", quotes),
                                 **options))
    return Calibration(result["correlation"], pd.DataFrame(result["fit"]),
                       result["objective"])


def explain(deal: Document, to: Document, engine: str = "auto",
            by: Level = "tranche",
            **options: Option) -> pd.DataFrame:
    """Why the value of each tranche, or of a book's trades, has moved.

    With by="name", the spread moves of the names that moved most.
    """
    arguments = _on(deal, "explain")
    return _by(_checked(by), _json(arguments.add(
        to=arguments.document("market", to), engine=engine, **options)))


def revalue(book: Document, scenarios: Table, engine: str = "auto",
            **options: Option) -> pd.DataFrame:
    """P&L by trade and scenario. The attrs have values, VaR and shortfall."""
    arguments = Arguments("revalue")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "pnl.csv")
        summary = _json(arguments.add(
            arguments.document("book", book), output=str(file), engine=engine,
            scenarios=arguments.table("scenarios", scenarios), **options))
        table = pd.read_csv(file, dtype={"trade": str, "scenario": str},
                            keep_default_na=False,
                            float_precision="round_trip")
    # The file guards spreadsheets from text that looks like a formula.
    for column in "trade", "scenario":
        table[column] = table[column].str.replace(r"^'(?=[-+=@\t\r])", "",
                                                  regex=True)
    table.attrs = summary
    return table


def report(deal: Document, path: Location | None = None,
           engine: str = "auto", **options: Option) -> Report:
    """A deal's or a book's report, also written to a path if one is given."""
    arguments = _on(deal, "report")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "report.html") if path is None else path
        _run(arguments.add(output=arguments.path(file), engine=engine,
                           **options))
        return Report(Path(file).read_text(encoding="utf-8"))

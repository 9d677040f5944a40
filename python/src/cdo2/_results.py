"""What the functions return, where that is more than a DataFrame."""

import html
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd


def frame(rows: list[dict[str, Any]], whole: Mapping[str, Any],
          *left_out: str) -> pd.DataFrame:
    """Rows of a command's JSON, with its other fields as the attrs."""
    table = pd.DataFrame(rows)
    table.attrs = {key: value for key, value in whole.items()
                   if key not in left_out}
    return table


@dataclass(frozen=True, eq=False)
class Calibration:
    """A fitted model. Give it as a market's "correlation"."""

    correlation: dict[str, Any]
    """The model, as a deal file has it."""
    fit: pd.DataFrame
    """A row for each quote, with the model's value beside the market's."""
    objective: float
    """The weighted sum of squared errors."""


@dataclass(frozen=True)
class Report:
    """One HTML page that needs no network. A notebook shows it inline."""

    html: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        Path(path).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        # The frame keeps the page's styles and scripts from the notebook's.
        return ('<iframe sandbox="allow-scripts" title="cdo2 report" '
                'style="width: 100%; height: 900px; border: 0" '
                f'srcdoc="{html.escape(self.html)}"></iframe>')

"""Prices synthetic CDO and CDO-squared tranches.

The work is done by cdo2's jar, in a JVM that starts on first use. A deal is
the path of a deal file, or a dict with the same keys in which any table may
be a DataFrame.
"""

from ._commands import (calibrate, cash_flows, distribution, explain, price,
                        report, revalue, risk, solve)
from ._errors import Cdo2Warning, InvalidInput, JavaNotFound
from ._pricer import LiveBook, Pricer
from ._results import Calibration, Report

__all__ = [
    "Calibration", "Cdo2Warning", "InvalidInput", "JavaNotFound", "LiveBook",
    "Pricer", "Report", "calibrate", "cash_flows", "distribution", "explain",
    "price", "report", "revalue", "risk", "solve",
]

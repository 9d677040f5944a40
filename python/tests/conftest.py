import json
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def examples():
    return ROOT / "examples"


@pytest.fixture
def command():
    """What the command prints as JSON."""
    def run(*arguments):
        return json.loads(subprocess.run(
            [ROOT / "cdo2", *map(str, arguments), "--json"],
            check=True, capture_output=True).stdout)
    return run


@pytest.fixture
def deal():
    """Two names, whose 0-100% tranche has a closed form."""
    import pandas as pd
    return {
        "trade": {
            "schedule": {"years": 5, "paymentsPerYear": 4},
            "tranches": [{"attach": "0%", "detach": "100%"},
                         {"attach": "0%", "detach": "30%", "couponBp": 500}],
        },
        "market": {
            "discount": {"times": [5], "zeroRates": [0.04]},
            "names": pd.DataFrame({"hazard": [0.01, 0.03], "recovery": 0.4},
                                  index=["Société A", "=B"]),
            "correlation": 0.3,
        },
    }

"""Unit commitment and economic dispatch, with prices.

    case = eca.read("day.dat")
    case.units.loc["GenCo2", "min_up"] = 4
    result = case.solve(gap=1e-4)
    result.buses.price

Each function runs the eca command. Its keywords are the command's flags: ``time_limit="5m"`` is ``--time-limit 5m``.
"""

from ._case import Case, read
from ._command import EcaWarning, Error
from ._jobs import check, compare, simulate, solve
from ._results import Comparison, Findings, Result, Simulation, Table

__all__ = [
    "Case",
    "Comparison",
    "EcaWarning",
    "Error",
    "Findings",
    "Result",
    "Simulation",
    "Table",
    "check",
    "compare",
    "read",
    "simulate",
    "solve",
]

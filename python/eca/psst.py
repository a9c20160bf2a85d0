"""The part of AMES V5's ``psst.cli`` that TESP uses: ``import eca.psst as pst``.

The model is psst's own, defects included, unless ECA_MODEL or ECA_FIX says otherwise. ECA_GAP and eca's other
variables apply. Nothing is left on the disk.
"""

from __future__ import annotations

import functools
import json
import logging
import os
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ._command import Error, FilePath, run

__all__ = ["SOLVER", "build_model", "read_model", "read_unit_commitment"]

SOLVER = os.environ.get("PSST_SOLVER")
"""eca ignores the name. TESP drops all quadratic costs if it is cbc."""

_log = logging.getLogger("eca")


class _Case:
    """A file's content. Starting eca is most of a real-time call's cost, so it is converted only if need be."""

    gen_status: pd.DataFrame | None = None

    def __init__(self, path: FilePath) -> None:
        self._path, self._content = path, Path(path).read_bytes()
        self._bids: dict[tuple[str, int], dict[str, str]] | None = None

    def _run(self, command: str, **flags: object) -> dict[str, Any]:
        try:
            return _run(command, {**flags, "model": os.environ.get("ECA_MODEL") or "legacy"}, self._content)
        except Error as error:
            raise Error(f"{self._path}: {error}") from None

    @functools.cached_property
    def _document(self) -> dict[str, Any]:
        return self._run("convert", to="eca", output="-")

    def _note_bids(self, tables: dict[str, Any]) -> dict[tuple[str, int], dict[str, str]]:
        """Take the bids from the native case or from a result."""
        loads = tables.get("flexible_loads", {})
        self._bids = {(name, t): {"atBus": load["bus"]} for name, load in loads.items() for t in _periods(tables)}
        return self._bids


class _Bids(Mapping[tuple[str, int], dict[str, str]]):
    def __init__(self, case: _Case) -> None:
        self._case = case

    def _all(self) -> dict[tuple[str, int], dict[str, str]]:
        return self._case._note_bids(self._case._document) if self._case._bids is None else self._case._bids

    def __getitem__(self, key: tuple[str, int]) -> dict[str, str]:
        return self._all()[key]

    def __iter__(self) -> Iterator[tuple[str, int]]:
        return iter(self._all())

    def __len__(self) -> int:
        return len(self._all())


def _run(command: str, flags: dict[str, object], content: bytes) -> dict[str, Any]:
    output = run(command, ["-"], flags, content)
    if output.interrupted:
        raise KeyboardInterrupt
    return dict(json.loads(output.stdout))


def read_model(path: FilePath) -> tuple[_Case, dict[str, Any], Mapping[tuple[str, int], dict[str, str]]]:
    """Return the case, a stand-in for its zones, and its bids by name and period. The case holds both already.

    A fault in the data raises :class:`eca.Error` when the case is first used.
    """
    case = _Case(path)
    return case, {}, _Bids(case)


def _periods(document: dict[str, Any]) -> range:
    """A case states its periods unless it has a series. TESP's files have no other kind of list, bar names."""
    items = (item for table in document.values() if isinstance(table, dict) for item in table.values())
    series = (v for item in items for v in item.values() if isinstance(v, list) and v and not isinstance(v[0], str))
    return range(1, (document.get("periods") or len(next(series, [0]))) + 1)


def read_unit_commitment(path: FilePath) -> pd.DataFrame:
    """Return the strings "0" and "1", by period from 1 and unit, from a file with each name above its states."""
    states: dict[str, list[str]] = {}
    for number, line in enumerate(Path(path).read_text(encoding="utf-8-sig").splitlines(), start=1):
        if (word := line.strip()) in ("0", "1") and states:
            states[next(reversed(states))].append(word)
        elif word[:1].isalpha() and word not in states:
            states[word] = []
        elif word:
            raise Error(f"{path}:{number}: expected the name of another unit, 0 or 1, found {word!r}")
    periods = {len(column) for column in states.values()}
    if len(periods) != 1:
        raise Error(f"{path}: expected units with equally many periods")
    return pd.DataFrame(states, index=range(1, periods.pop() + 1), dtype=object)


def build_model(
    case: _Case, ZonalDataComplete: object = None, PriceSenLoadData: object = None, Op: str | None = None
) -> _Model:
    """Return the model under ``case.gen_status`` as it is now. Only ``Op="scuc"`` has minimum times."""
    return _Model(case, None if case.gen_status is None else case.gen_status.copy(), has_minimum_times=Op == "scuc")


class _Names(list[Any]):
    """A set of Pyomo."""

    def data(self) -> tuple[Any, ...]:
        return tuple(self)

    @property
    def value(self) -> tuple[Any, ...]:
        return tuple(self)


class _Variable(NamedTuple):
    value: float | None


class _Instance:
    """The solved model. After an infeasible solve it has the values that Pyomo starts with."""

    def __init__(self, document: dict[str, Any], result: dict[str, Any]) -> None:
        units, loads = document["units"], document.get("flexible_loads", {})
        self.Generators, self.PriceSensitiveLoads = _Names(units), _Names(loads)
        self.TimePeriods = _Names(_periods(document))

        def variables(table: str, column: str, unsolved: dict[Any, list[Any]]) -> dict[tuple[Any, int], _Variable]:
            solved = {name: result[table][str(name)][column] for name in unsolved} if table in result else unsolved
            return {
                (name, t): _Variable(None if value is None else float(value))
                for name, values in solved.items()
                for t, value in enumerate(values, start=1)
            }

        nothing = [None] * len(self.TimePeriods)
        orders = {name: [order != 0 for order in unit.get("commitment", nothing)] for name, unit in units.items()}
        self.UnitOn = variables("units", "on", orders)
        self.PowerGenerated = variables("units", "power", dict.fromkeys(units, nothing))
        self.PSLoadDemand = variables("flexible_loads", "demand", dict.fromkeys(loads, nothing))
        self.LinePower = variables("lines", "flow", {int(row): [0] * len(nothing) for row in document.get("lines", {})})


@dataclass
class _Results:
    lmp: pd.DataFrame
    objective: float | None


class _Model:
    _model: _Instance
    results: _Results

    def __init__(self, case: _Case, status: pd.DataFrame | None, has_minimum_times: bool) -> None:
        self._case, self._status, self._has_minimum_times = case, status, has_minimum_times

    def _dispatch(self) -> dict[str, Any] | None:
        """Solve the usual real-time call in one run of eca. Return None for any other, and if there is no schedule."""
        status = self._status
        if status is None or self._has_minimum_times or list(status.index) != list(range(1, len(status) + 1)):
            return None
        columns = status.to_numpy(dtype=float).T.tolist()
        text = "".join(
            f"{name}\n" + "".join(f" {state:g}\n" for state in states)
            for name, states in zip(status.columns, columns, strict=True)
        )
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "uc.dat")).write_bytes(text.encode())
            try:
                result = self._case._run("solve", uc=path, json="-")
            except Error:  # such as a column that is no unit; a fault in the data comes up again
                return None
        return None if result["status"] == "infeasible" else result

    def _document(self) -> dict[str, Any]:
        document = self._case._document
        dropped = () if self._has_minimum_times else ("min_up", "min_down", "initial_hold")
        units = {
            name: {key: value for key, value in unit.items() if key not in dropped}
            for name, unit in document.get("units", {}).items()
        }
        if self._status is not None:
            status = self._status.reindex(_periods(document))
            for name, states in zip(status.columns, status.to_numpy(dtype=float).T.tolist(), strict=True):
                if name in units:
                    units[name]["commitment"] = [None if pd.isna(state) else state for state in states]
        return {**document, "units": units}

    def solve(self, solver: object = None, **ignored: object) -> tuple[str, str]:
        """Return Pyomo's status and termination condition, which is "optimal" or "infeasible"."""
        if (result := self._dispatch()) is not None:
            tables = result
        else:
            tables = self._document()
            result = _run("solve", {"json": "-"}, json.dumps(tables).encode())
        self._case._note_bids(tables)
        solved, buses = result["status"] != "infeasible", sorted(tables["buses"])
        for warning in result["warnings"]:
            _log.log(logging.DEBUG if solved else logging.WARNING, "eca: %s", warning)
        if solved:
            prices = zip(*(result["buses"][bus]["price"] for bus in buses), strict=True)
            hours = round(3600 * result["period_hours"], 4) / 3600  # The JSON has only nine decimals.
            lmp = pd.DataFrame([[price * hours for price in row] for row in prices], columns=buses, dtype=float)
        else:
            lmp = pd.DataFrame([[None] * len(buses)] * result["periods"], columns=buses, dtype=object)
        self._model, self.results = _Instance(tables, result), _Results(lmp, result["objective"])
        return ("ok", "optimal") if solved else ("warning", "infeasible")

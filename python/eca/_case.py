"""A case as pandas tables."""

from __future__ import annotations

import copy
import json
import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ._command import Error, FilePath, run, warn
from ._fields import Field, advice, setting_names, tables
from ._sheet import Items, Sheet, period_index

if TYPE_CHECKING:
    import pandas as pd

    from ._results import Findings, Result


def read(path: FilePath, *more: FilePath, **flags: object) -> Case:
    """Read a case in any format. The keywords are flags of ``eca convert``, such as ``model="legacy"``."""
    output = run("convert", [path, *more], {**flags, "to": "eca", "output": "-"})
    warn(line.removeprefix("warning: ") for line in output.stderr.splitlines())
    return Case._of(json.loads(output.stdout), is_whole=True)


class Case:
    """A native case. ``Case()`` is an empty one, and its keywords are settings, such as ``period_hours=0.25``.

    Each table is a frame with a row for each item, by name. Each setting is an attribute too. Values that change with
    time are wide frames, of periods by names: ``case.series.renewables.max``, or ``case.load``.
    """

    __module__ = "eca"

    buses: pd.DataFrame
    lines: pd.DataFrame
    units: pd.DataFrame
    renewables: pd.DataFrame
    storage: pd.DataFrame
    flexible_loads: pd.DataFrame
    fuels: pd.DataFrame
    reserves: pd.DataFrame

    scenarios: dict[str, Case]
    """What each scenario changes, with its ``probability``. :meth:`add_scenario` adds one."""

    _settings: dict[str, Any]
    _untouched: dict[str, Items]  # tables that nobody has looked at need no frames
    _sheets: dict[str, Sheet]
    _actual: Case | None
    _is_whole: bool  # and not a scenario or actual values

    def __init__(self, **settings: object) -> None:
        self.__dict__.update(_settings={}, _untouched={}, _sheets={}, _actual=None, _is_whole=True, scenarios={})
        for name, value in settings.items():
            setattr(self, name, value)

    @classmethod
    def _of(cls, document: dict[str, Any], is_whole: bool) -> Case:
        case = cls()
        case._is_whole = is_whole
        if "actual" in document:
            case._actual = cls._of(document.pop("actual"), is_whole=False)
        case.scenarios = {name: cls._of(each, is_whole=False) for name, each in document.pop("scenarios", {}).items()}
        for key, value in document.items():
            (case._untouched if isinstance(value, dict) else case._settings)[key] = value
        return case

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name in tables():
            return self._sheet(name).table
        if name in setting_names():
            return self._settings.get(name)
        raise AttributeError(f"a case has no {name!r}{advice(name, dir(self))}")

    def __setattr__(self, name: str, value: Any) -> None:
        if name in self.__dict__ or hasattr(Case, name):
            super().__setattr__(name, value)
        elif name in tables():
            table = _frame(value)
            self._sheet(name).table = table.set_index("name") if "name" in table else table
        else:
            getattr(self, name)
            if value is not None and name in ("period_hours", "period_minutes"):
                self._settings.update(period_hours=None, period_minutes=None)
            self._settings[name] = value

    def __dir__(self) -> list[str]:
        return [name for name in super().__dir__() if not name.startswith("_")] + [*tables(), *setting_names()]

    def __repr__(self) -> str:
        sizes = {name: len(items) for name, items in self._untouched.items()}
        sizes.update({name: len(sheet.table) for name, sheet in self._sheets.items()})
        parts = [f"{name}: {size}" for name, size in sizes.items() if size]
        return f"<eca.Case {', '.join([*parts, f'periods: {self._periods() or 1}'])}>"

    @property
    def series(self) -> Series:
        """The wide frames, as in ``case.series.lines.limit``."""
        return Series(self)

    @property
    def load(self) -> pd.DataFrame:
        """The load of each bus that has one, by period."""
        return self._series("buses", "load")

    @load.setter
    def load(self, value: Any) -> None:
        self.series.buses.load = value

    @property
    def actual(self) -> Case:
        """What turns out otherwise than forecast, for :func:`simulate`: as in ``case.actual.load``."""
        if self._actual is None:
            self._actual = Case._of({}, is_whole=False)
        return self._actual

    def add(self, table: str, name: str | None = None, /, **fields: Any) -> None:
        """Add an item, as in ``case.add("units", "coal", bus="North", max=200, cost=20)``.

        A list gives a series. Write ``from_`` for a line's ``from``. Points, offers and the like need no name.
        """
        import pandas as pd

        if table not in tables():
            raise Error(f"no table is called {table!r}{advice(table, tables())}")
        sheet, given = self._sheet(table), {key.removesuffix("_"): value for key, value in fields.items()}
        number = len(sheet.table) + 1
        while name is None and str(number) in sheet.table.index:
            number += 1
        if (name := str(number) if name is None else name) in sheet.table.index:
            raise Error(f"{table} already has {name!r}; change it with case.{table}.loc")
        if unknown := [key for key in given if key not in sheet.fields]:
            raise Error(f"{table} have no field {unknown[0]!r}{advice(unknown[0], sheet.fields)}")
        series = {k: v for k, v in given.items() if sheet.fields[k].form == "series" and pd.api.types.is_list_like(v)}
        try:
            row = Sheet(
                table, {name: {k: v for k, v in given.items() if k not in series and v is not None}}, self._is_whole
            )
        except (TypeError, ValueError) as error:
            raise Error(f"{table} {name!r}: {error}") from None
        frames = {key: _with_column(self._series(table, key), name, values) for key, values in series.items()}
        row.table.loc[name, list(frames)] = None
        sheet.series.update(frames)
        first = [key for key in given if key not in frames]
        sheet.table = (
            pd.concat([sheet.table, row.table])
            if len(sheet.table)
            else row.table[[*first, *row.table.columns.drop(first)]]
        )

    def add_scenario(self, name: str, probability: float | None = None) -> Case:
        """Add a scenario, and return what it changes: nothing, until you fill it."""
        self.scenarios[name] = Case._of({"probability": probability}, is_whole=False)
        return self.scenarios[name]

    def copy(self) -> Case:
        return copy.deepcopy(self)

    def solve(self, commitment: pd.DataFrame | None = None, **flags: object) -> Result:
        """Solve the case: see :func:`solve`."""
        from ._jobs import solve

        return solve(self, commitment=commitment, **flags)

    def check(self, **flags: object) -> Findings:
        """Look for contradictory or odd data, without solving."""
        from ._jobs import check

        return check(self, **flags)

    def write(self, path: FilePath, to: str | None = None, **flags: object) -> None:
        """Write a native case: JSON if the name ends in .json, and else a folder of tables.

        ``to``, or a name that ends in .m or .dat, chooses another format of ``eca convert``.
        """
        foreign = os.fspath(path).lower().removesuffix(".gz").endswith((".m", ".dat"))
        flags.update(to=to or (None if foreign else "eca"), output=path)
        warn(run("convert", ["-"], flags, self._json()).notes())

    def _sheet(self, table: str) -> Sheet:
        if table not in self._sheets:
            periods, items = self._periods(), self._untouched.pop(table, {})
            if table == "buses" and self._is_whole and (periods or not self.scenarios):
                for bus in items.values():  # so that case.load has them all
                    if not isinstance(bus.get("load", []), list):
                        bus["load"] = [bus["load"]] * (periods or 1)
            self._sheets[table] = Sheet(table, items, self._is_whole)
        return self._sheets[table]

    def _series(self, table: str, key: str) -> pd.DataFrame:
        import pandas as pd

        series = self._sheet(table).series
        if key not in series or series[key].columns.empty:
            index = next((frame.index for frame in self._frames()), period_index(self._periods()))
            series[key] = pd.DataFrame(index=index)
        if key == "load" and self._is_whole and len(series[key]):
            self._move_constant_loads(self._sheet(table))
        return series[key]

    @staticmethod
    def _move_constant_loads(buses: Sheet) -> None:
        """Keep all load in one frame, so that scaling it misses none."""
        frame = buses.series["load"]
        if "load" in buses.table:
            loads = buses.table["load"].dropna()
            for bus in loads.index[(loads != 0) & ~loads.index.isin(frame.columns)]:
                frame[bus], buses.table.loc[bus, "load"] = loads[bus], None

    def _frames(self) -> Iterator[pd.DataFrame]:
        return (frame for sheet in self._sheets.values() for frame in sheet.series.values() if not frame.empty)

    def _periods(self) -> int:
        """Return 0 if nothing says."""
        lengths = (
            len(value)
            for table, items in self._untouched.items()
            for item in items.values()
            for key, value in item.items()
            if isinstance(value, list) and tables()[table][key].form == "series"
        )
        return next(map(len, self._frames()), 0) or next(lengths, 0) or int(self._settings.get("periods") or 0)

    def _document(self) -> dict[str, Any]:
        document = {key: Field().entry(value) for key, value in self._settings.items() if value is not None}
        for frame in self._frames():
            _take_times(document, frame.index)
        document.update(self._untouched)
        document.update({name: items for name, sheet in self._sheets.items() if (items := sheet.items())})
        if self._actual is not None and (actual := self._actual._document()):
            document["actual"] = actual
        if self.scenarios:
            document["scenarios"] = {name: scenario._document() for name, scenario in self.scenarios.items()}
        return document

    def _json(self, commitment: pd.DataFrame | None = None) -> bytes:
        document = {"format": "eca", **self._document()}
        if commitment is not None:
            units = document["units"] = dict(document.get("units", {}))
            for label, orders in commitment.items():
                if (name := str(label)) not in units:
                    raise Error(f"the commitment has a column {name!r}, which is no unit{advice(name, units)}")
                units[name] = {**units[name], "commitment": Field(kind="order").entry(orders.tolist())}
        return json.dumps(document).encode()


class Series:
    """The wide frames of a case, by table."""

    def __init__(self, case: Case) -> None:
        self._case = case

    def __getattr__(self, table: str) -> TableSeries:
        if table not in tables():
            raise AttributeError(f"no table is called {table!r}{advice(table, tables())}")
        return TableSeries(self._case, table)

    def __dir__(self) -> list[str]:
        return list(tables())


class TableSeries:
    """The wide frames of one table, by field. A frame has a column for each item whose value changes with time."""

    _case: Case
    _table: str

    def __init__(self, case: Case, table: str) -> None:
        self.__dict__.update(_case=case, _table=table)

    def __getattr__(self, key: str) -> pd.DataFrame:
        if key.startswith("_"):
            raise AttributeError(key)
        if key not in dir(self):
            raise AttributeError(f"{self._table} have no series {key!r}{advice(key, dir(self))}")
        return self._case._series(self._table, key)

    def __setattr__(self, key: str, value: Any) -> None:
        getattr(self, key)
        self._case._sheet(self._table).series[key] = _frame(value, by_period=True)

    def __dir__(self) -> list[str]:
        return [key for key, field in tables()[self._table].items() if field.form == "series"]


def _frame(value: Any, by_period: bool = False) -> pd.DataFrame:
    import pandas as pd

    frame = value if isinstance(value, pd.DataFrame) else pd.DataFrame(value)
    return frame.set_axis(period_index(len(frame))) if by_period and isinstance(frame.index, pd.RangeIndex) else frame


def _with_column(frame: pd.DataFrame, name: str, values: Any) -> pd.DataFrame:
    import pandas as pd

    column = _frame(pd.DataFrame({name: values if isinstance(values, pd.Series) else list(values)}), by_period=True)
    if len(frame) and len(frame) != len(column):
        raise Error(f"the series of {name!r} has {len(column)} periods, but the case has {len(frame)}")
    if frame.empty:
        return column
    if isinstance(frame.index, pd.DatetimeIndex) and isinstance(column.index, pd.DatetimeIndex):
        return pd.concat([frame, column], axis=1)  # Times that differ leave holes, which eca refuses.
    index = column.index if isinstance(column.index, pd.DatetimeIndex) else frame.index
    return pd.concat([frame.set_axis(index), column.set_axis(index)], axis=1)


def _take_times(settings: dict[str, Any], index: pd.Index[Any]) -> None:
    """Let an index of times give the start and the length of a period."""
    import pandas as pd

    if not isinstance(index, pd.DatetimeIndex):
        return
    if pd.Timestamp(settings.setdefault("start", index[0].isoformat())) != index[0]:
        raise Error(f"a series starts at {index[0]}, but the case at {settings['start']}")
    minutes = ((index[1:] - index[:-1]) / pd.Timedelta(minutes=1)).tolist()
    if minutes and "period_hours" not in settings:
        settings.setdefault("period_minutes", minutes[0])
    step = settings.get("period_minutes") or 60 * settings.get("period_hours", 1)
    for t, gap in enumerate(minutes):
        if abs(gap - step) > 1e-3:
            raise Error(f"in a series {index[t + 1]} follows {index[t]}, but a period lasts {step:g} minutes")

"""One kind of item of a case, as frames and as JSON."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._command import Error
from ._fields import Field, advice, tables

if TYPE_CHECKING:
    import pandas as pd

Items = dict[str, dict[str, Any]]


def period_index(periods: int) -> pd.RangeIndex:
    import pandas as pd

    return pd.RangeIndex(1, periods + 1, name="period")


class Sheet:
    """A table of items, and a wide frame for each field that has series.

    In a scenario or among actual values, an empty cell keeps the case's value, so defaults are not shown there.
    """

    def __init__(self, name: str, items: Items, shows_defaults: bool) -> None:
        import pandas as pd

        self.name, self.fields, self.shows_defaults = name, tables()[name], shows_defaults
        self.series: dict[str, pd.DataFrame] = {}
        index = pd.Index(list(items), name="name", dtype=object)
        used = {key for item in items.values() for key in item}
        columns = {}
        for key, field in sorted(self.fields.items(), key=lambda pair: pair[0] not in used):
            cells = self._split(key, field, items) if key in used else [self._default(field)] * len(items)
            columns[key] = pd.Series(cells, index=index, dtype=float if field.is_numeric else object)
        self.table = pd.DataFrame(columns, index=index)

    def _default(self, field: Field) -> Any:
        return field.default if self.shows_defaults else None

    def _split(self, key: str, field: Field, items: Items) -> list[Any]:
        """Return a column's cells, and keep its series apart."""
        import pandas as pd

        cells, series = [], {}
        for name, item in items.items():
            if key not in item:
                cells.append(self._default(field))
            elif field.form == "series" and isinstance(item[key], list):
                cells.append(None)
                series[name] = [field.cell(value) for value in item[key]] if field.unlimited else item[key]
            else:
                cells.append("free" if item[key] is None and field.kind == "order" else field.cell(item[key]))
        if series:
            index = period_index(len(next(iter(series.values()))))
            self.series[key] = pd.DataFrame(series, index=index, dtype=None if field.kind == "flag" else float)
        return cells

    def items(self) -> Items:
        items: Items = {str(name): {} for name in self.table.index}
        _check_unique(self.name, self.table.index)
        _check_unique(self.name, self.table.columns)
        for key, column in self.table.items():
            field = self.fields.get(str(key), Field())
            default = self._default(field)
            for item, cell, empty in zip(items.values(), column.tolist(), column.isna().tolist(), strict=True):
                if not empty and (value := field.entry(cell)) != (field.entry(default) if default is not None else ()):
                    item[str(key)] = value
        may_add = not items or not self.shows_defaults
        for key, frame in self.series.items():
            self._add_series(items, key, frame, may_add)
        return items

    def _add_series(self, items: Items, key: str, frame: pd.DataFrame, may_add: bool) -> None:
        _check_unique(f"the {key} of {self.name}", frame.columns)
        for label, column in frame.items():
            name = str(label)
            if name not in items and not may_add:
                raise Error(
                    f"the series of {key} has a column {name!r}, which is not in {self.name}{advice(name, items)}"
                )
            if key in items.setdefault(name, {}):
                raise Error(
                    f"{self.name} {name!r} has both a number and a series for {key}; "
                    f"empty its cell, or drop its column from case.series.{self.name}.{key}"
                )
            if self.fields[key].kind != "order" and column.hasnans:
                holes = list(column.index[column.isna()])
                shifted = "periods count from 1, so assign a Series that counts from 0 with .to_numpy()"
                remedy = shifted if holes == [len(column)] else "fill it"
                raise Error(f"the {key} of {name!r} has no value in period {holes[0]}; {remedy}")
            values = column.tolist()
            plain = column.dtype.kind in "fiub" and bool(column.notna().all()) and abs(sum(values)) < float("inf")
            items[name][key] = values if plain else self.fields[key].entry(values)


def _check_unique(where: str, labels: pd.Index[Any]) -> None:
    names = labels.astype(str)
    if names.has_duplicates:
        raise Error(f"{where}: {names[names.duplicated()][0]!r} is there twice; remove or rename one of the two")

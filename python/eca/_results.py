"""What the commands give, as frames."""

from __future__ import annotations

import html
import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._command import Error, FilePath, unplaced
from ._fields import advice
from ._sheet import period_index

if TYPE_CHECKING:
    import pandas as pd


class _Page:
    """Something that a notebook shows as eca's web page, and a terminal as eca's summary."""

    def __init__(self, text: str, page: str) -> None:
        self._text, self.html = text, page

    def __repr__(self) -> str:
        return self._text.strip()

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and script apart from the notebook's.
        style = "width: 100%; height: 40em; border: 0; resize: vertical"
        return f'<div><iframe sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(self.html)}"></iframe></div>'


class Table:
    """The results of one kind of item. Each attribute is a frame of periods by names, or a value for each name."""

    __module__ = "eca"

    def __init__(self, items: dict[str, dict[str, Any]], periods: int) -> None:
        self._items, self._periods = items, periods

    def __getattr__(self, key: str) -> pd.DataFrame:
        import pandas as pd

        if key.startswith("_") or (self._items and key not in dir(self)):
            raise AttributeError(key if key.startswith("_") else f"there is no column {key!r}{advice(key, dir(self))}")
        values = {name: item[key] for name, item in self._items.items() if key in item}
        found: Any
        if any(isinstance(value, dict) for value in values.values()):
            found = pd.DataFrame(_flattened(values, ()), index=period_index(self._periods), dtype=float)
        elif all(isinstance(value, list) for value in values.values()):
            columns = {name: pd.Series(value, dtype=float) for name, value in values.items()}
            even = len({len(value) for value in values.values()}) == 1
            found = pd.DataFrame(values, dtype=float) if even else pd.DataFrame(columns)
            found = (
                found.set_axis(period_index(len(found))) if values else pd.DataFrame(index=period_index(self._periods))
            )
        else:
            found = pd.Series(values, name=key)
        self.__dict__[key] = found
        return found  # type: ignore[no-any-return]

    def __dir__(self) -> list[str]:
        return list({key: None for item in self._items.values() for key in item})

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return f"<eca.Table of {len(self)}: {', '.join(self.__dir__())}>"


def _flattened(values: dict[str, Any], above: tuple[str, ...]) -> dict[tuple[str, ...], Any]:
    flat = {}
    for name, value in values.items():
        flat.update(_flattened(value, (*above, name)) if isinstance(value, dict) else {(*above, name): value})
    return flat


class _Section:
    """An object of the result's JSON, whose keys are attributes."""

    def __init__(self, data: dict[str, Any], periods: int) -> None:
        self._data, self._periods = data, periods

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_"):
            raise AttributeError(key)
        if key not in self._data:
            raise self._absent(key)
        self.__dict__[key] = value = self._convert(key, self._data[key])
        return value

    def _absent(self, key: str) -> Exception:
        return AttributeError(f"the result has no {key!r}{advice(key, self._data)}")

    def _convert(self, key: str, value: Any) -> Any:
        if key in ("objective", "bound", "gap") and value is not None:
            return float(value)
        if not isinstance(value, dict | list) or key in ("warnings", "kept_defects"):
            return value
        if key == "scenarios":
            return {scenario["name"]: _Section(scenario, self._periods) for scenario in value}
        if isinstance(value, dict) and all(isinstance(item, dict) for item in value.values()):
            return Table(value, self._periods)

        import pandas as pd

        if isinstance(value, list):
            by_period = value and not isinstance(value[0], dict)
            return pd.Series(value, index=period_index(len(value))) if by_period else pd.DataFrame(value)
        if any(isinstance(item, dict | list) for item in value.values()):
            return _Section(value, self._periods)
        return pd.Series(value, name=key, dtype=float if key == "costs" else None)

    def __dir__(self) -> list[str]:
        return list(self._data)

    def __repr__(self) -> str:
        return f"<{', '.join(self._data)}>"


class Result(_Page, _Section):
    """The answer to a solve. Its attributes are the keys of eca's JSON result, and ``html`` is its page."""

    __module__ = "eca"

    status: str
    """optimal, feasible or infeasible."""
    objective: float
    """The cost in $. Like bound and gap, it is None for an infeasible case."""
    bound: float
    gap: float
    warnings: list[str]
    """For an infeasible case, these say why."""
    costs: pd.Series[float]
    units: Table
    buses: Table
    lines: Table
    renewables: Table
    storage: Table
    flexible_loads: Table
    reserves: Table
    binding_limits: pd.DataFrame

    def __init__(self, document: str, text: str, page: str) -> None:
        data = json.loads(document)
        data["warnings"] = [unplaced(warning) for warning in data["warnings"]]
        _Page.__init__(self, text, page)
        _Section.__init__(self, data, data["periods"])
        self._document = document

    def _absent(self, key: str) -> Exception:
        if self.status == "infeasible" and key in Result.__annotations__:
            return Error("\n".join([f"the case is infeasible, so it has no {key}", *self.warnings]))
        return super()._absent(key)

    def __dir__(self) -> list[str]:
        return [*self._data, "html", "write"]

    def write(self, path: FilePath) -> None:
        """Write the page if the name ends in .html, and else the JSON."""
        is_page = os.fspath(path).lower().endswith((".html", ".htm"))
        Path(path).write_bytes((self.html if is_page else self._document).encode())


@dataclass(frozen=True)
class Findings:
    """What a check found. Only a solve proves that there is a schedule."""

    size: str
    warnings: list[str]
    contradictions: list[str]

    @property
    def ok(self) -> bool:
        return not self.contradictions


def _identifier(name: str) -> str:
    return name.replace("-", "_")


class Simulation(_Page):
    """A simulated market. Each CSV table of its folder is an attribute, such as ``prices``, read when first used."""

    __module__ = "eca"

    def __init__(self, folder: Path, text: str, page: str) -> None:
        super().__init__(text, page)
        self.folder = folder

    @property
    def tables(self) -> list[str]:
        return sorted(_identifier(path.stem) for path in self.folder.glob("*.csv"))

    @property
    def summary(self) -> dict[str, Any]:
        return dict(json.loads((self.folder / "summary.json").read_bytes()))

    def __getitem__(self, name: str) -> pd.DataFrame:
        import pandas as pd

        paths = {_identifier(path.stem): path for path in self.folder.glob("*.csv")}
        if (path := paths.get(_identifier(name))) is None:
            raise KeyError(f"the simulation has no table {name!r}{advice(name, self.tables)}")
        return pd.read_csv(path, keep_default_na=False, na_values=[""])

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name.startswith("_") or name == "folder":
            raise AttributeError(name)
        try:
            self.__dict__[name] = frame = self[name]
        except KeyError as error:
            raise AttributeError(*error.args) from None
        return frame

    def __dir__(self) -> list[str]:
        return [*self.tables, "folder", "html", "summary", "tables"]


class Comparison(_Page):
    """What ``eca compare`` found. ``findings`` is its JSON."""

    __module__ = "eca"

    def __init__(self, findings: dict[str, Any], text: str, page: str) -> None:
        super().__init__(text, page)
        self.findings = findings

    @property
    def verdict(self) -> str | None:
        return self.findings.get("verdict")

    @property
    def changes(self) -> pd.DataFrame:
        """A row for each value that differs between two results."""
        import pandas as pd

        rows = [
            {**section, **change}
            for section in self.findings.get("sections", [])
            for change in section["changes"] or []
        ]
        return pd.DataFrame(rows, columns=["quantity", "part", "name", "when", "a", "b", "unit"])

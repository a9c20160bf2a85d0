"""The definition of a native case, as the executable gives it, and the cells of its tables as JSON."""

from __future__ import annotations

import difflib
import functools
import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from ._command import run


@dataclass(frozen=True)
class Field:
    """A column of a table. One that is not in the definition is sent as it is, for eca to refuse."""

    form: str = "single"
    kind: str = "text"
    default: Any = None

    @property
    def unlimited(self) -> float | None:
        """What null stands for."""
        return {"limit": math.inf, "ceiling": math.inf, "floor": -math.inf}.get(self.kind)

    @property
    def is_numeric(self) -> bool:
        return self.form != "list" and self.kind not in ("text", "flag", "order")

    def cell(self, value: Any) -> Any:
        return self.unlimited if value is None else value

    def entry(self, cell: Any) -> Any:
        """Return one value as JSON can hold it. eca refuses a hole in a series, or the wrong infinity, as text."""
        if hasattr(cell, "tolist"):
            cell = cell.tolist()
        if isinstance(cell, float) and not math.isfinite(cell):
            return None if cell == self.unlimited or (self.kind == "order" and math.isnan(cell)) else str(cell)
        if isinstance(cell, list | tuple | range):
            return [self.entry(each) for each in cell]
        if isinstance(cell, date):
            return cell.isoformat()
        if cell is None or isinstance(cell, str | int | float):
            return "nan" if cell is None and self.kind != "order" else cell
        return str(cell)


@functools.cache
def _definition() -> dict[str, Any]:
    schema = json.loads(run("schema", [], {}).stdout)
    return dict(schema["$defs"]["tables"]["properties"])


def setting_names() -> list[str]:
    return [name for name, entry in _definition().items() if "x-kind" in entry]


@functools.cache
def tables() -> dict[str, dict[str, Field]]:
    def field(entry: dict[str, Any]) -> Field:
        plain = Field(entry["x-form"], entry["x-kind"])
        return Field(plain.form, plain.kind, plain.cell(entry["default"])) if "default" in entry else plain

    return {
        name: {key: field(entry) for key, entry in table["additionalProperties"]["properties"].items()}
        for name, table in _definition().items()
        if "x-kind" not in table
    }


def advice(name: str, choices: Iterable[str]) -> str:
    """End a message about an unknown name."""
    known = list(choices)
    if near := difflib.get_close_matches(name, known, n=1):
        return f"; did you mean {near[0]}?"
    return f"; choose from {', '.join(known)}" if 0 < len(known) < 40 else ""

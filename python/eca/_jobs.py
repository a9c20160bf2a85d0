"""The commands that take a case or results."""

from __future__ import annotations

import json
import os
import shutil
import tempfile
import weakref
from pathlib import Path
from typing import TYPE_CHECKING

from ._case import Case, read
from ._command import Error, FilePath, Output, run, unplaced, warn
from ._results import Comparison, Findings, Result, Simulation

if TYPE_CHECKING:
    import pandas as pd


def _run_on(command: str, case: Case | FilePath, more: tuple[FilePath, ...], flags: dict[str, object]) -> Output:
    if isinstance(case, Case):
        return run(command, ["-", *more], flags, case._json())
    return run(command, [case, *more], flags)


def _output(flags: dict[str, object], name: str, folder: str) -> Path:
    """Return where the command will write a file that we need: where the caller wants it, or else in our folder."""
    wanted = flags.get(name)
    flags[name] = path = Path(wanted) if isinstance(wanted, str | os.PathLike) and wanted != "-" else Path(folder, name)
    return path


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8") if path.is_file() else ""


_READING_FLAGS = ("model", "fix", "pieces", "costs", "profile", "profile_step", "contingencies", "dc_model")


def solve(case: Case | FilePath, *more: FilePath, commitment: pd.DataFrame | None = None, **flags: object) -> Result:
    """Solve a case, or the files of one. The keywords are flags of ``eca solve``, such as ``gap=1e-4``.

    ``commitment`` fixes units: it has a column of 1, 0 or NaN for each, as ``result.units.on`` has. An infeasible case
    is a result, not an error. Ctrl-C gives the best schedule so far.
    """
    if commitment is not None and not isinstance(case, Case):
        case, more = read(case, *more, **{name: flags.pop(name, None) for name in _READING_FLAGS}), ()
    with tempfile.TemporaryDirectory() as folder:
        document, page = _output(flags, "json", folder), _output(flags, "html", folder)
        if isinstance(case, Case):
            output = run("solve", ["-", *more], flags, case._json(commitment))
        else:
            output = run("solve", [case, *more], flags)
        summary = "\n".join(line for line in output.stdout.splitlines() if not line.startswith("warning: "))
        result = Result(_read(document), summary, _read(page))
    if output.interrupted:
        warn([f"the solve was interrupted, and its result is {result.status}"])
    warn(result.warnings)
    return result


def check(case: Case | FilePath, *more: FilePath, **flags: object) -> Findings:
    """Look for contradictory or odd data, without solving. Data that cannot be read raise :class:`Error`."""
    found = json.loads(_run_on("check", case, more, {**flags, "json": "-"}).stdout)
    return Findings(found["size"], [unplaced(warning) for warning in found["warnings"]], found["contradictions"])


def simulate(case: Case | FilePath, out: FilePath | None = None, **flags: object) -> Simulation:
    """Simulate a market. The keywords are flags of ``eca simulate``, such as ``days=30``.

    Without ``out``, the tables lie in a temporary folder for as long as the result is in use. Ctrl-C gives the days
    that have ended.
    """
    folder = tempfile.mkdtemp(prefix="eca-")
    try:
        flags["out"] = out
        tables, page = _output(flags, "out", folder), _output(flags, "html", folder)
        output = _run_on("simulate", case, (), flags)
        text = output.stdout if out else output.stdout.replace(f"; results in {tables}", "")
        simulation = Simulation(tables.absolute(), text, _read(page))
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    weakref.finalize(simulation, shutil.rmtree, folder, ignore_errors=True)
    warn(["the simulation was interrupted"] * output.interrupted + output.notes())
    return simulation


def compare(
    a: Result | Simulation | FilePath, b: Result | Simulation | FilePath | None = None, **flags: object
) -> Comparison:
    """Say what differs between two results or two simulations. Paths mean what they do to ``eca compare``."""
    with tempfile.TemporaryDirectory() as folder:
        paths: list[FilePath] = []
        for name, each in (("A", a), ("B", b)):
            if isinstance(each, Result):
                paths.append(Path(folder, name))
                each.write(paths[-1])
            elif isinstance(each, Simulation):
                paths.append(each.folder)
            elif isinstance(each, Case):
                raise Error("compare takes results; solve the case first")
            elif each is not None:
                paths.append(each)
        document, page = _output(flags, "json", folder), _output(flags, "html", folder)
        output = run("compare", paths, flags)
        ours = folder + os.sep
        comparison = Comparison(
            json.loads(_read(document)), output.stdout.replace(ours, ""), _read(page).replace(ours, "")
        )
    warn(output.notes())
    return comparison

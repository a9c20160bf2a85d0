"""Times one job of `bench python` within this process, and writes time.json.

    eca_python.py small|large EXECUTABLE RUNS
    eca_python.py eca.psst|psst.cli FOLDER RUNS
"""

import importlib
import json
import math
import os
import random
import statistics
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path


def medians(runs: int, *jobs: Callable[[], float]) -> tuple[list[float], list[float]]:
    """Return each job's median time and its answer. The jobs take turns, after a run that is not timed."""
    answers = [job() for job in jobs]
    times: list[list[float]] = [[] for _ in jobs]
    deadline = time.perf_counter() + 30
    while len(times[0]) < 3 or (len(times[0]) < runs and time.perf_counter() < deadline):
        for job, kept in zip(jobs, times):
            start = time.perf_counter()
            job()
            kept.append(time.perf_counter() - start)
    return [statistics.median(kept) for kept in times], answers


def fleet(units: int, scale: float) -> dict[str, object]:
    """Return a day of seeded units with three cost points each."""
    draw = random.Random(1)
    table, points = {}, {}
    for g in range(units):
        size, price = draw.randint(50, 400), draw.uniform(10, 80)
        table[f"G{g}"] = {"startup_cost": draw.randint(100, 2000), "min_up": draw.randint(1, 4)}
        for k, share in enumerate((0.3, 0.7, 1.0)):
            points[f"G{g}/{k}"] = {"unit": f"G{g}", "power": size * share, "cost": price * size * share * (1 + share / 10)}
    load = [scale * units * (130 + 40 * math.sin(t / 24 * 2 * math.pi)) for t in range(24)]
    return {"format": "eca", "buses": {"town": {"load": load}}, "units": table, "cost_points": points}


def beside_command(job: str, executable: str, runs: int) -> dict[str, float]:
    import eca

    units = 5 if job == "small" else 1000
    Path("before.json").write_text(json.dumps(fleet(units, 0.5)))
    Path("after.json").write_text(json.dumps(fleet(units, 1)))
    ready = eca.read("after.json")

    def command() -> float:
        words = [executable, "solve", "after.json", "--gap=0.01", "--json=result.json"]
        subprocess.run(words, check=True, stdout=subprocess.DEVNULL)
        return 0

    def python() -> float:
        case = ready
        if job == "large":
            case = eca.read("before.json")
            case.load *= 2
        case.units.loc["G1", "note"] = "edited"
        result = case.solve(gap=0.01)
        assert result.units.power.shape == (24, units) and not result.buses.price.empty
        return result.objective

    (ours, theirs), (objective, _) = medians(runs, python, command)
    assert math.isclose(objective, json.loads(Path("result.json").read_text())["objective"], rel_tol=1e-9)
    return {"Seconds": ours, "CommandSeconds": theirs}


def real_time_call(module: str, folder: str, runs: int) -> dict[str, float]:
    pst = importlib.import_module(module)
    states = pst.read_unit_commitment(os.path.join(folder, "uc.dat"))

    def call() -> float:
        case, zones, bids = pst.read_model(os.path.join(folder, "rtm.dat"))
        case.gen_status = states.astype(int)
        model = pst.build_model(case, ZonalDataComplete=zones, PriceSenLoadData=bids, Op="sced")
        assert model.solve(solver="cbc")[1] == "optimal"
        return float(sum(row.sum() for _, row in model.results.lmp.iterrows()))

    (seconds,), (answer,) = medians(runs, call)
    return {"Seconds": seconds, "Answer": answer}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    name, path, count = sys.argv[1:]
    timed = beside_command if name in ("small", "large") else real_time_call
    Path("time.json").write_text(json.dumps(timed(name, path, int(count))))

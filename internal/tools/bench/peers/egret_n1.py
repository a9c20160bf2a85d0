"""Solve a UnitCommitment.jl benchmark file by Egret's tight formulation, its lazy N-1 loop and HiGHS.

Usage: egret_n1.py FILE GAP

Egret does not read this format, so the data is restated here. Only what the benchmark files use is accepted.
"""

import gzip
import json
import os
import sys
from typing import Any

from egret.data.model_data import ModelData
from egret.models.unit_commitment import solve_unit_commitment
from pyomo.environ import SolverFactory

import milestones

Record = dict[str, Any]

UNLIMITED = 1e8  # the format's default for a flow limit
HARD_RESERVE_PENALTY = 1e4  # Egret's reserve is always soft


def series(value: float | list[float]) -> float | Record:
    return {"data_type": "time_series", "values": value} if isinstance(value, list) else value


def startups(unit: Record) -> list[tuple[int, float]]:
    """Egret wants the first delay to be the minimum down time, and no cost twice."""
    down, costs = unit["Minimum downtime (h)"], unit["Startup costs ($)"]
    kept = [(down, costs[0])]
    for delay, cost in zip(unit["Startup delays (h)"], costs):
        if cost > kept[-1][1]:
            kept = kept + [(delay, cost)] if delay > down else [(down, cost)]
    return kept


def generator(unit: Record, hours: int) -> Record:
    powers = unit["Production cost curve (MW)"]
    # Egret refuses a shut-down limit below minimum output, which says that the unit never stops.
    can_stop = unit["Shutdown limit (MW)"] >= powers[0]
    return {
        "generator_type": "thermal",
        "bus": unit["Bus"],
        "in_service": True,
        "p_min": powers[0],
        "p_max": powers[-1],
        "p_cost": {
            "data_type": "cost_curve",
            "cost_curve_type": "piecewise",
            "values": list(zip(powers, unit["Production cost curve ($)"])),
        },
        "startup_cost": startups(unit),
        "ramp_up_60min": unit["Ramp up limit (MW)"],
        "ramp_down_60min": unit["Ramp down limit (MW)"],
        "startup_capacity": max(unit["Startup limit (MW)"], powers[0]),
        "shutdown_capacity": max(unit["Shutdown limit (MW)"], powers[0]),
        "min_up_time": unit["Minimum uptime (h)"] if can_stop else hours + abs(unit["Initial status (h)"]),
        "min_down_time": unit["Minimum downtime (h)"],
        "initial_status": unit["Initial status (h)"],
        "initial_p_output": unit["Initial power (MW)"],
    }


def branch(line: Record) -> Record:
    return {
        "branch_type": "line",
        "from_bus": line["Source bus"],
        "to_bus": line["Target bus"],
        "in_service": True,
        "resistance": 0.0,
        "reactance": 1 / line["Susceptance (S)"],
        "charging_susceptance": 0.0,
        "rating_long_term": line.get("Normal flow limit (MW)", UNLIMITED),
        "rating_emergency": line.get("Emergency flow limit (MW)", UNLIMITED),
        "violation_penalty": line.get("Flow limit penalty ($/MW)", 5000.0),
    }


def restate(case: Record) -> ModelData:
    if unknown := set(case) - {"SOURCE", "Parameters", "Buses", "Generators", "Transmission lines", "Contingencies", "Reserves"}:
        sys.exit(f"this driver does not restate {sorted(unknown)}")
    parameters = case["Parameters"]
    hours = parameters.get("Time horizon (h)") or parameters["Time (h)"]
    (reserve,) = case["Reserves"].values()
    branches = {name: branch(line) for name, line in case["Transmission lines"].items()}
    system = {
        "time_keys": list(range(1, hours + 1)),
        "time_period_length_minutes": 60,
        "baseMVA": 100.0,
        "reference_bus": next(iter(case["Buses"])),
        "reference_bus_angle": 0.0,
        "load_mismatch_cost": parameters["Power balance penalty ($/MW)"],
        "contingency_flow_violation_cost": max(line["violation_penalty"] for line in branches.values()),
        "reserve_requirement": series(reserve["Amount (MW)"] if isinstance(reserve, dict) else reserve),
        "reserve_shortfall_cost": HARD_RESERVE_PENALTY,
    }
    elements = {
        "bus": {name: {} for name in case["Buses"]},
        "load": {
            name: {"bus": name, "in_service": True, "p_load": series(bus["Load (MW)"])} for name, bus in case["Buses"].items()
        },
        "generator": {name: generator(unit, hours) for name, unit in case["Generators"].items()},
        "branch": branches,
        "contingency": {
            name: {"branch_contingency": outage["Affected lines"][0]} for name, outage in case["Contingencies"].items()
        },
    }
    return ModelData({"system": system, "elements": elements})


@SolverFactory.register("egret_highs")
class EgretHighs(SolverFactory.get_class("appsi_highs")):  # type: ignore[misc]
    """Pyomo's interface that keeps the model and basis between rounds, with what Egret expects of a solver."""

    name = "highs"

    def __init__(self, only_child_vars: bool = False) -> None:
        super().__init__(only_child_vars=only_child_vars)
        # Egret changes neither between rounds, and looking for changes is slow.
        self.update_config.update_params = False
        self.update_config.update_constraints = False

    def reset(self) -> None:
        self._solver_model.clearSolver()


if __name__ == "__main__":
    path, gap = sys.argv[1], float(sys.argv[2])
    with (gzip.open if path.endswith(".gz") else open)(path, "rt") as source:
        data = restate(json.load(source))
    options = {"mip_rel_gap": gap, "threads": os.cpu_count() or 1}
    solved, results = solve_unit_commitment(data, "egret_highs", solver_tee=False, solver_options=options, return_results=True)
    milestones.announce(gap, solved.data["system"]["total_cost"], results.problem.lower_bound)

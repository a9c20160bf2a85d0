"""Solve a MATPOWER case's DC optimal power flow by Egret and HiGHS, and print its cost.

Usage: egret_dcopf.py FILE angles|ptdf [PIECES]

With PIECES, each quadratic cost is cut into so many, which spares Egret HiGHS's quadratic solver.
"""

import sys

import numpy as np
import pyomo.opt
from egret.data.model_data import ModelData
from egret.models.dcopf import create_btheta_dcopf_model, create_ptdf_dcopf_model, solve_dcopf
from egret.parsers.matpower_parser import create_ModelData


def cut_costs(data: ModelData, pieces: int) -> None:
    for _, unit in data.elements("generator"):
        cost = unit["p_cost"]
        if cost["cost_curve_type"] == "polynomial" and cost["values"].get(2) and unit["p_max"] > unit["p_min"]:
            powers = np.linspace(unit["p_min"], unit["p_max"], pieces + 1).tolist()
            points = [(p, sum(factor * p**degree for degree, factor in cost["values"].items())) for p in powers]
            cost.update(cost_curve_type="piecewise", values=points)


if __name__ == "__main__":
    path, form, *pieces = sys.argv[1:]
    model = {"angles": create_btheta_dcopf_model, "ptdf": create_ptdf_dcopf_model}[form]
    data = create_ModelData(path)
    if pieces:
        cut_costs(data, int(pieces[0]))
    solver = pyomo.opt.SolverFactory("highs")
    # Egret's lazy loop tests for Pyomo's old base class, from which the interface to HiGHS does not derive.
    pyomo.opt.base.OptSolver = (pyomo.opt.base.OptSolver, type(solver))
    solved = solve_dcopf(data, solver, solver_tee=False, dcopf_model_generator=model)
    print("cost", solved.data["system"]["total_cost"])

"""Solve a MATPOWER case's DC optimal power flow by Egret and HiGHS, and print its cost.

Usage: egret_dcopf.py FILE angles|ptdf
"""

import sys

import pyomo.opt
from egret.models.dcopf import create_btheta_dcopf_model, create_ptdf_dcopf_model, solve_dcopf
from egret.parsers.matpower_parser import create_ModelData

if __name__ == "__main__":
    path, form = sys.argv[1:]
    model = {"angles": create_btheta_dcopf_model, "ptdf": create_ptdf_dcopf_model}[form]
    data = create_ModelData(path)
    solver = pyomo.opt.SolverFactory("highs")
    # Egret's lazy loop tests for Pyomo's old base class, from which the interface to HiGHS does not derive.
    pyomo.opt.base.OptSolver = (pyomo.opt.base.OptSolver, type(solver))
    solved = solve_dcopf(data, solver, solver_tee=False, dcopf_model_generator=model)
    print("cost", solved.data["system"]["total_cost"])

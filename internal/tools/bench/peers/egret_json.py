"""Solve a file of Egret's own by solve_unit_commitment, with its default formulation, and HiGHS.

Usage: egret_json.py FILE GAP
"""

import os
import sys

from egret.data.model_data import ModelData
from egret.models.unit_commitment import solve_unit_commitment

import egret_n1  # noqa: F401  It registers the solver.
import milestones

if __name__ == "__main__":
    data, gap = ModelData.read(sys.argv[1]), float(sys.argv[2])
    options = {"mip_rel_gap": gap, "threads": os.cpu_count() or 1}
    solved, results = solve_unit_commitment(data, "egret_highs", solver_tee=False, solver_options=options, return_results=True)
    milestones.announce(gap, solved.data["system"]["total_cost"], results.problem.lower_bound)

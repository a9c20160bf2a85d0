"""Solve the relaxation of Egret's convex-hull formulation of a PGLib-UC file with HiGHS.

Usage: egret_hull.py FILE GAP
"""

import sys

from egret.models.unit_commitment import create_CHP_unit_commitment_model
from egret.parsers.pglib_uc_parser import create_ModelData

import milestones
from egret_pglib import plain_copy

if __name__ == "__main__":
    data = create_ModelData(plain_copy(sys.argv[1]))
    model = create_CHP_unit_commitment_model(data, network_constraints="copperplate_power_flow", relaxed=True)
    model.write("model.lp")
    milestones.solve("model.lp", [float(sys.argv[2])])

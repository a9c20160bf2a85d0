"""Solve a PGLib-UC file by Egret's tight formulation and HiGHS.

Usage: egret_pglib.py FILE GAP...

The model reaches HiGHS as an LP file in the working folder. That is faster than Pyomo's direct interfaces.
"""

import gzip
import json
import sys

from egret.models.unit_commitment import create_tight_unit_commitment_model
from egret.parsers.pglib_uc_parser import create_ModelData

import milestones


def plain_copy(path: str) -> str:
    """Egret reads no gzip, and needs each generator's name repeated inside it."""
    with (gzip.open if path.endswith(".gz") else open)(path, "rt") as source:
        case = json.load(source)
    for section in ("thermal_generators", "renewable_generators"):
        for name, generator in case[section].items():
            generator["name"] = name
    with open("case.json", "w") as copy:
        json.dump(case, copy)
    return copy.name


if __name__ == "__main__":
    data = create_ModelData(plain_copy(sys.argv[1]))
    model = create_tight_unit_commitment_model(data, network_constraints="copperplate_power_flow")
    model.write("model.lp")
    milestones.solve("model.lp", [float(gap) for gap in sys.argv[2:]])

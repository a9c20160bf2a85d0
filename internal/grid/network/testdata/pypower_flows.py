"""Prints PYPOWER's AC power flow of MATPOWER cases as JSON: python pypower_flows.py CASE.m ... > pypower.json"""

import json
import re
import sys
from pathlib import Path

import numpy as np
from pypower.api import ppoption, runpf


def table(text: str, name: str, width: int) -> np.ndarray:
    body = text.split(f"mpc.{name} = [")[1].split("]")[0]
    rows = [[float(cell) for cell in row.split()] for row in body.split(";") if row.strip()]
    return np.array([(row + [0.0] * width)[:width] for row in rows])


def flow(path: Path) -> dict[str, list[float] | float]:
    text = re.sub("%.*", "", path.read_text())
    case = {
        "version": "2",
        "baseMVA": float(text.split("mpc.baseMVA =")[1].split(";")[0]),
        "bus": table(text, "bus", 13),
        "gen": table(text, "gen", 21),
        "branch": table(text, "branch", 13),
    }
    solved, converged = runpf(case, ppoption(VERBOSE=0, OUT_ALL=0, PF_TOL=1e-11))
    if not converged:
        sys.exit(f"{path}: no convergence")
    per_unit = solved["branch"][:, 13:17] / case["baseMVA"]
    return {
        "voltages": solved["bus"][:, 7].round(8).tolist(),
        "angles": np.radians(solved["bus"][:, 8]).round(8).tolist(),
        "real": per_unit[:, 0].round(8).tolist(),
        "reactive": per_unit[:, 3].round(8).tolist(),
        "losses": round(float((per_unit[:, 0] + per_unit[:, 2]).sum()), 8),
    }


lines = [f'"{Path(name).name}":{json.dumps(flow(Path(name)), separators=(",", ":"))}' for name in sys.argv[1:]]
print("{\n" + ",\n".join(lines) + "\n}")

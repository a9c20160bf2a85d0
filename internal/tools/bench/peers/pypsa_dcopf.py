"""Solve a MATPOWER case's DC optimal power flow by PyPSA and HiGHS, and print its cost.

Usage: pypsa_dcopf.py FILE

PyPSA reads neither .m files nor their costs, so the tables are restated here, a whole table in each call.
"""

import logging
import re
import sys
from pathlib import Path

import numpy as np
import pypsa


def table(text: str, name: str) -> np.ndarray:
    body = text.split(f"mpc.{name} = [")[1].split("]")[0]
    return np.loadtxt(body.replace(";", "").splitlines(), ndmin=2)


def names(prefix: str, numbers: np.ndarray) -> list[str]:
    return [f"{prefix}{int(number)}" for number in numbers]


def add_branches(network: pypsa.Network, branch: np.ndarray, base: float) -> None:
    """Reactances are on a base of 1 MVA for lines, and on their own rating for transformers."""
    branch = branch[branch[:, 10] != 0]
    reactance = branch[:, 3] * np.where(branch[:, 8] == 0, 1, branch[:, 8]) / base
    rating = np.where(branch[:, 5] == 0, 1e6, branch[:, 5])
    shifts = branch[:, 9] != 0
    limited = ~shifts & (branch[:, 12] > 0) & (branch[:, 11] == -branch[:, 12])
    rating = np.where(limited, np.minimum(rating, np.radians(branch[:, 12]) / np.abs(reactance)), rating)
    for kind, rows in (("Line", ~shifts), ("Transformer", shifts)):
        ends = {"bus0": names("b", branch[rows, 0]), "bus1": names("b", branch[rows, 1])}
        if kind == "Line":
            network.add(kind, names("l", np.flatnonzero(rows)), **ends, s_nom=rating[rows], x=reactance[rows])
        elif rows.any():
            own = {"x": (reactance * rating)[rows], "phase_shift": branch[rows, 9]}
            network.add(kind, names("t", np.flatnonzero(rows)), **ends, s_nom=rating[rows], **own)


def solve(text: str) -> float:
    bus, gen, cost = table(text, "bus"), table(text, "gen"), table(text, "gencost")
    gen, cost = gen[gen[:, 7] > 0], cost[: len(gen)][gen[:, 7] > 0]
    if (cost[:, 0] != 2).any() or (cost[:, 3] != 3).any():
        sys.exit("this driver restates only costs with three coefficients")
    network = pypsa.Network()
    network.add("Bus", names("b", bus[:, 0]))
    loaded = bus[bus[:, 2] + bus[:, 4] != 0]
    network.add("Load", names("d", loaded[:, 0]), bus=names("b", loaded[:, 0]), p_set=loaded[:, 2] + loaded[:, 4])
    network.add(
        "Generator",
        names("g", np.arange(len(gen))),
        bus=names("b", gen[:, 0]),
        p_nom=1.0,
        p_max_pu=gen[:, 8],
        p_min_pu=gen[:, 9],
        marginal_cost_quadratic=cost[:, 4],
        marginal_cost=cost[:, 5],
    )
    add_branches(network, table(text, "branch"), float(text.split("mpc.baseMVA =")[1].split(";")[0]))
    _, condition = network.optimize(solver_name="highs", io_api="direct", log_to_console=False, include_objective_constant=False)
    if condition != "optimal":
        sys.exit(f"PyPSA ended with {condition}")
    return float(network.objective + cost[:, 6].sum())


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    print("cost", solve(re.sub("%.*", "", Path(sys.argv[1]).read_text())))

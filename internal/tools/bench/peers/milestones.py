"""Solve an LP or MPS file with HiGHS, and print a line of JSON as each gap is proved.

Usage: milestones.py FILE GAP...
"""

import json
import math
import os
import sys
import time

import highspy


def peak_bytes() -> int:
    if sys.platform == "win32":
        return 0
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


def announce(gap: float, cost: float, bound: float) -> None:
    """Print at once, so that the line survives a kill at the cap."""
    milestone = {
        "gap": gap,
        "cost": cost,
        "bound": bound,
        "unixTime": time.time(),
        "cpuSeconds": time.process_time(),
        "peakBytes": peak_bytes(),
    }
    print("milestone", json.dumps(milestone), flush=True)


def solve(path: str, gaps: list[float]) -> None:
    pending = sorted(gaps)
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", os.cpu_count() or 1)
    solver.setOptionValue("mip_rel_gap", pending[0])
    if solver.readModel(path) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS cannot read {path}")

    def watch(event: highspy.HighsCallbackEvent) -> None:
        cost, bound = event.data_out.mip_primal_bound, event.data_out.mip_dual_bound
        while pending and math.isfinite(cost) and cost - bound <= pending[-1] * abs(cost):
            announce(pending.pop(), cost, bound)

    solver.cbMipInterrupt.subscribe(watch)
    solver.cbMipImprovingSolution.subscribe(watch)
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        sys.exit(f"HiGHS ended with {solver.modelStatusToString(solver.getModelStatus())}")
    info = solver.getInfo()
    cost = info.objective_function_value
    bound = info.mip_dual_bound if info.mip_node_count >= 0 else cost  # an LP has no nodes
    for gap in reversed(pending):
        announce(gap, cost, bound)


if __name__ == "__main__":
    solve(sys.argv[1], [float(gap) for gap in sys.argv[2:]])

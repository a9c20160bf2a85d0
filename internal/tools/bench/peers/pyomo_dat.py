"""Load the parse benchmark's file with Pyomo. Print the load's wall and CPU seconds, and the number of values."""

import sys
import time

from pyomo.environ import AbstractModel, DataPortal, Param, Set


def main(path: str) -> None:
    model = AbstractModel()
    model.Units = Set(dimen=1)
    model.Buses = Set(dimen=1)
    model.Periods = Set(dimen=1)
    model.Points = Set(model.Units, dimen=1)
    model.Demand = Param(model.Buses, model.Periods)
    model.Low = Param(model.Units)
    model.High = Param(model.Units)
    model.Cost = Param(model.Units)

    portal = DataPortal(model=model)
    wall, cpu = time.perf_counter(), time.process_time()
    portal.load(filename=path)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu

    values = sum(len(portal[name]) for name in ("Demand", "Low", "High", "Cost"))
    values += sum(len(points) for points in portal["Points"].values())
    print(wall, cpu, values)


if __name__ == "__main__":
    main(sys.argv[1])

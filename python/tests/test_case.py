import math
import os
import pickle
import signal
import sys
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import eca

pytestmark = pytest.mark.filterwarnings("ignore::eca.EcaWarning")


def plain() -> eca.Case:
    case = eca.Case()
    case.units = pd.DataFrame({"name": ["a", "b", "c"], "max": 100, "cost": [10, 20, 50]})
    case.load["town"] = [50, 150, 260]
    return case


def test_three_units_and_a_load() -> None:
    result = plain().solve()
    assert result.objective == 8500
    assert result.buses.price["town"].to_dict() == {1: 10, 2: 20, 3: 50}
    assert result.costs["production"] == 8500
    assert result.storage.level.empty
    assert "srcdoc=" in result._repr_html_()
    assert pickle.loads(pickle.dumps(result)).units.power.equals(result.units.power)


@pytest.mark.parametrize(
    "path",
    [
        "ames-v5/day.dat",
        "reference-model/storage.dat",
        "two-stage",
        "three-bus/three_bus.m",
        "pglib-uc/four-hours.json",
        "unitcommitment-jl/calm.json",
    ],
)
def test_a_case_in_frames_is_the_same_case(path: str) -> None:
    want, case = eca.solve(f"testcases/{path}"), eca.read(f"testcases/{path}")
    for layer in [case, *case.scenarios.values()]:
        for table in dir(layer.series):
            getattr(layer, table)
    case.write("folder")
    for got in (case.copy().solve(), eca.solve("folder")):
        assert got.objective == pytest.approx(want.objective, rel=1e-9)
        pd.testing.assert_frame_equal(got.buses.price, want.buses.price)


def test_edits_reach_the_solve_and_spare_the_copy(towns: eca.Case) -> None:
    edited = towns.copy()
    edited.lines.loc["North-City", "limit"] = math.inf
    edited.series.lines.limit["North-City"] = np.array([140, 140, math.inf, 140, 140, 140])
    edited.add("fuels", "oil", price=10)
    edited.add("units", "diesel", bus="City", max=np.int64(5), fuel="oil", heat_rate=10, commitment="on", min=5)
    result = edited.solve(settle=True)
    assert result.units.no_load_cost["diesel"].tolist() == [500] * 6
    assert result.lines.limit["North-City"].isna().tolist() == [False, False, True, False, False, False]
    assert result.settlement.units.make_whole["diesel"] > 0
    assert towns.solve().objective == 22307


def test_a_constant_load_is_scaled_with_the_others() -> None:
    case = plain()
    case.add("buses", "port", load=5)
    case.load *= 2
    assert case.load.to_dict("list") == {"town": [100, 300, 520], "port": [10, 10, 10]}


def test_a_commitment_is_dispatched(towns: eca.Case) -> None:
    on = pd.DataFrame({"peaker": [1, 0, None, None, None, None]})
    for result in (towns.solve(commitment=on), eca.solve("testcases/three-towns", commitment=on)):
        assert result.units.power["peaker"].tolist() == [10, 0, 0, 0, 0, 0]
    assert towns.solve(commitment=towns.solve().units.on).objective == 22307


def test_times_give_the_periods() -> None:
    case = plain()
    case.load = case.load.set_axis(pd.date_range("2030-01-01", periods=3, freq="15min"))
    case.actual.load = pd.DataFrame({"town": range(9)}, index=pd.date_range("2030-01-01", periods=9, freq="5min"))
    assert case.solve().objective == 8500 / 4
    case.write("folder")
    assert Path("folder/actual/load.csv").read_text().endswith("2030-01-01T00:40,8\n")
    case.load = case.load.set_axis(pd.to_datetime(["2030-01-01 00:00", "2030-01-01 00:15", "2030-01-01 01:00"]))
    with pytest.raises(eca.Error, match="a period lasts 15 minutes"):
        case.solve()


def test_scenarios() -> None:
    case = plain()
    case.add_scenario("usual", 0.5)
    case.add_scenario("idle", 0.5).load["town"] = [0, 0, 0]
    result = case.solve()
    assert (result.objective, result.scenarios["usual"].objective) == (4250, 8500)


def test_errors_name_the_item_and_the_field(towns: eca.Case) -> None:
    def refused(case: eca.Case, message: str) -> None:
        with pytest.raises(eca.Error, match=message):
            case.solve()

    case = towns.copy()
    case.units.loc["gas", "min_upp"] = 2
    refused(case, r'^unit gas: unknown key "min_upp"; did you mean min_up\?$')
    case = towns.copy()
    case.load.loc[2, "City"] = math.nan
    refused(case, "^the load of 'City' has no value in period 2; fill it")
    case = towns.copy()
    case.load["City"] = pd.Series(range(6))
    refused(case, "periods count from 1")
    case = towns.copy()
    case.load["city"] = 1.0
    refused(case, "did you mean City")
    case = towns.copy()
    case.renewables.loc["wind", "max"] = 1
    refused(case, "both a number and a series")
    with pytest.raises(eca.Error, match="--gap"):
        towns.solve(gap=7)
    with pytest.raises(eca.Error, match="no such file"):
        eca.read("-absent.dat")
    with pytest.raises(AttributeError, match="did you mean period_hours"):
        towns.period_hour = 1


def test_infeasible_is_a_status(towns: eca.Case) -> None:
    towns.load["City"] *= 10
    assert not towns.check().ok
    with pytest.warns(eca.EcaWarning, match="infeasible: ") as caught:
        result = towns.solve()
    assert caught[0].filename == __file__
    assert result.status == "infeasible"
    with pytest.raises(eca.Error, match="infeasible: "):
        _ = result.buses.price


def test_simulations_are_frames_and_can_be_compared() -> None:
    short, fine = (eca.simulate("testcases/market/v5.dat", days=2, segments=n) for n in (1, 8))
    assert short.prices["price"].max() > 0
    assert set(eca.compare(short, fine).changes["quantity"]) >= {"cost", "price"}
    assert eca.compare(short, short).changes.empty
    folder = short.folder
    del short
    assert not folder.exists()


def test_a_long_case_is_simulated_with_the_flags_of_the_cycle() -> None:
    start, step = pd.Timestamp("2030-04-03"), pd.Timedelta(minutes=30)
    run = eca.simulate("testcases/month", start=start, days=1, step=step, gap=0.1, quick_start=True, commit_hour=12)
    assert {"storage", "reserves", "awards", "settlement_lines"} <= set(run.tables)
    assert run.storage.groupby("market").size().to_dict() == {"day-ahead": 24, "real-time": 48}
    assert set(run.prices["date"]) == {"2030-04-03"}
    assert run.summary["settings"]["cycle"]["quick_start"]
    assert len(eca.simulate("testcases/rts-form/prescient.txt", days=1).hourly_summary) == 24


@pytest.mark.skipif(sys.platform == "win32", reason="a test cannot press Ctrl-C there")
def test_ctrl_c_keeps_the_best_schedule() -> None:
    """All-or-nothing units that must fit the load: a schedule is found at once, and the proof takes for ever."""
    random = np.random.default_rng(1)
    case, sizes = eca.Case(), random.uniform(50, 100, 40)
    case.units = pd.DataFrame({"min": sizes, "max": sizes, "cost": 10, "startup_cost": 5, "min_up": 3})
    case.add("buses", "town", load=random.uniform(1000, 2000, 12), shortage_penalty=1000, surplus_penalty=1000)
    for delay in (1, 4, 16):  # A slow machine may have no schedule yet.
        threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            with pytest.warns(eca.EcaWarning, match="interrupted"):
                result = case.solve(gap=0)
            break
        except KeyboardInterrupt:
            continue
    assert result.status == "feasible"
    assert result.units.power.shape == (12, 40)

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import pandas as pd
import pytest
from conftest import ROOT

import eca
import eca.psst as pst

TESP_CASES = ROOT.parent / "shared" / "cases" / "tesp"


def solved(case: Any, **options: Any) -> tuple[str, Any]:
    model = pst.build_model(case, ZonalDataComplete={}, PriceSenLoadData={}, **options)
    return model.solve(solver="cbc")[1], model


def by_name(model: Any, variable: str) -> dict[str, list[float | None]]:
    values: dict[str, list[float | None]] = {}
    for (name, _), each in getattr(model._model, variable).items():
        values.setdefault(str(name), []).append(each.value)
    return values


def check(status: str, model: Any, want: dict[str, Any]) -> None:
    assert status == want["status"]
    assert model.results.objective == (want["objective"] and pytest.approx(want["objective"], rel=1e-7))
    if "Generators" in want:
        assert list(model._model.Generators.data()) == list(model._model.Generators.value) == want["Generators"]
        assert list(model._model.TimePeriods) == want["TimePeriods"]
    for variable in want.keys() & {"UnitOn", "PowerGenerated", "LinePower", "PSLoadDemand"}:
        assert by_name(model, variable) == {name: pytest.approx(x, abs=1e-5) for name, x in want[variable].items()}
    if "lmp" in want:
        lmp = model.results.lmp
        assert (list(lmp.index), list(lmp.columns)) == (want["lmp_index"], list(want["lmp"]))
        assert lmp.to_dict("list") == {bus: pytest.approx(x, abs=1e-5) for bus, x in want["lmp"].items()}


@pytest.mark.skipif(not TESP_CASES.is_dir(), reason="the reference cases are not in ../shared/cases")
@pytest.mark.parametrize("name", ["day-congested", "day-bids-11bus", "rt-congested", "rt-infeasible"])
def test_the_answers_of_psst(name: str) -> None:
    folder = TESP_CASES / name
    want = json.loads((folder / "expected.json").read_text())
    if name.startswith("rt"):
        case, _, bids = pst.read_model(folder / "rtm.dat")
        case.gen_status = pst.read_unit_commitment(folder / "uc.dat").astype(int)
        check(*solved(case, Op="sced"), want["price"])
    else:
        case, _, bids = pst.read_model(folder / "dam.dat")
        status, model = solved(case, Op="scuc")
        check(status, model, want["commit"])
        case.gen_status = pd.DataFrame(by_name(model, "UnitOn"), index=range(1, 25)).astype(int)
        check(*solved(case), want["price"])
    assert set(bids) == {(load, t) for load in want["price"].get("PSLoadDemand", {}) for t in range(1, 25)}


def test_a_dispatch_equals_the_command(folder: Path) -> None:
    data, uc = Path("testcases/ames-v5/real-time.dat"), "testcases/ames-v5/real-time.uc"
    want = eca.solve(data, uc=uc, model="legacy")
    case, _, _ = pst.read_model(data)
    data.unlink()
    states = pst.read_unit_commitment(uc)
    assert states.at[1, "GenCo1"] == "1"
    case.gen_status = states.astype(int).assign(Unknown=1)
    model = pst.build_model(case, Op="sced")
    case.gen_status.loc[:, :] = 0
    assert model.solve(solver="/opt/cplex")[1] == "optimal"
    assert model.results.lmp.to_numpy() == pytest.approx(want.buses.price.to_numpy() * want.period_hours)
    case.gen_status = states.astype(int)
    assert solved(case, Op="sced")[1].results.lmp.to_numpy() == pytest.approx(model.results.lmp.to_numpy())
    assert [path.name for path in folder.iterdir()] == ["testcases"]


def test_after_an_infeasible_solve_every_set_is_full() -> None:
    case, _, _ = pst.read_model("testcases/ames-v5/day.dat")
    case.gen_status = pd.DataFrame({"GenCo1": [0, 0, 0]}, index=[1, 2, 3])
    status, model = solved(case, Op="scuc")
    assert status == "infeasible"
    assert by_name(model, "UnitOn") == {"GenCo1": [0, 0, 0], "GenCo2": [1, 1, 1]}
    assert model._model.PowerGenerated["GenCo2", 3].value is None
    assert model._model.LinePower[3, 3].value == 0
    assert model.results.lmp.to_numpy().tolist() == [[None] * 3] * 3


@pytest.mark.skipif("FORWARDER_WHEEL" not in os.environ, reason=".ci/python builds the forwarder")
def test_the_forwarder_gives_psst_cli() -> None:
    program = "import psst.cli as pst; print(pst.SOLVER, pst.read_model.__module__)"
    variables = {**os.environ, "PYTHONPATH": os.environ["FORWARDER_WHEEL"], "PSST_SOLVER": "eca"}
    assert subprocess.check_output([sys.executable, "-c", program], env=variables).split() == [b"eca", b"eca.psst"]

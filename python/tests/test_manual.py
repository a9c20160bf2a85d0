"""Runs the manual's snippets as a reader would."""

import json
import re
import shlex
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

import jsonschema
import pytest
from conftest import ROOT

import eca

COMMAND = str(Path(sysconfig.get_path("scripts"), "eca"))


def command(line: str) -> str:
    program, *words = shlex.split(line, comments=True)
    assert program == "eca"
    return subprocess.run([COMMAND, *words], check=True, capture_output=True, encoding="utf-8").stdout


@pytest.mark.filterwarnings("error::eca.EcaWarning")
@pytest.mark.parametrize("page", ["docs/tutorial.md", "docs/native.md", "docs/python.md", "README.md"])
def test_snippets(page: str, capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("MPLBACKEND", "agg")
    blocks = re.findall(r"(.*)\n\n```(\w+)\n((?s:.*?))```", (ROOT / page).read_text(encoding="utf-8"))
    assert blocks
    names: dict[str, object] = {}
    printed = ""
    for before, language, text in blocks:
        if language == "csv":
            path = Path(before.split("`")[-2])
            if not path.exists():
                assert text == Path("testcases/three-towns", path.name).read_text(), "eca new writes another table"
            path.parent.mkdir(exist_ok=True)
            path.write_text(text)
        elif language == "json":
            jsonschema.validate(json.loads(text), json.loads(command("eca schema")))
            Path("snippet.json").write_text(text)
            assert eca.solve("snippet.json").status == "optimal"
        elif language == "sh":
            wanted = "eca solve " if page == "README.md" else "eca "  # Go's tests run the README's other commands.
            printed = "".join(command(line) for line in re.split("\n| && ", text) if line.startswith(wanted))
        elif language == "python":
            exec(text, names)
            printed = capsys.readouterr().out
        else:
            assert set(text.splitlines()) <= {line.rstrip() for line in printed.splitlines()}


@pytest.mark.filterwarnings("ignore:.*prices are not unique")
def test_the_snippet_of_services() -> None:
    names: dict[str, Any] = {}
    exec(re.findall(r"```python\n((?s:.*?))```", (ROOT / "docs/services.md").read_text(encoding="utf-8"))[0], names)
    # Gas replaces coal, for 45 - 20 $/MWh, and saves 0.9 t.
    assert names["result"].limits.price["carbon"].tolist() == pytest.approx([25 / 0.9])


def test_the_command_finds_the_highs_of_its_environment() -> None:
    assert "highsbox" in command("eca version")


def test_the_wheel_takes_no_legacy_name() -> None:
    from importlib import metadata

    assert not [file for file in metadata.files("eca-solver") or [] if {"psst", "pyomo"} & set(file.parts)]


@pytest.mark.filterwarnings("ignore::eca.EcaWarning")
@pytest.mark.parametrize("path", ["three-towns", "two-stage", "ames-v5/day.dat", "unitcommitment-jl/calm.json"])
def test_the_schema_takes_written_cases_and_refuses_a_misspelt_key(path: str) -> None:
    validator = jsonschema.Draft202012Validator(json.loads(command("eca schema")))
    case = json.loads(command(f"eca convert testcases/{path} --to eca -o -"))
    validator.validate(case)
    assert not validator.is_valid({**case, "period_hour": 1})
    assert not validator.is_valid({**case, "units": {"a": {"maximum": 1}}})

import shutil
from pathlib import Path

import pytest

import eca

ROOT = Path(__file__).parent.parent.parent


@pytest.fixture(autouse=True)
def folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    """Run each test outside the checkout, beside the examples, in a folder with an awkward name."""
    folder = tmp_path / "é [x]"
    shutil.copytree(ROOT / "testcases", folder / "testcases")
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def towns() -> eca.Case:
    return eca.read("testcases/three-towns")

"""Puts tests/ and scripts/ on the path, and runs each test in a folder of its own."""

import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).resolve().parent.parent / "scripts"))


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))


def pytest_make_parametrize_id(val, argname):
    """The workers must agree on each test's name, and a gzip file's bytes hold the time at which it was made."""
    return argname if isinstance(val, bytes) else None

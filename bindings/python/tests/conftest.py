import subprocess
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture(autouse=True)
def in_root(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.fixture
def executable():
    return Path(sysconfig.get_path("scripts"), "apib" + (sysconfig.get_config_var("EXE") or ""))


@pytest.fixture
def command(executable):
    """Runs the `apib` that was installed with the module."""
    return lambda *args: subprocess.run([executable, *args], capture_output=True, encoding="utf-8", check=False)

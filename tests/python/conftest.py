"""The tests take the installed package, and the `lanecheck` on the PATH."""

import json
import subprocess
from pathlib import Path

import pytest
import skrf

TOP = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """An empty folder, with the examples in `data` as in the manual."""
    (tmp_path / "data").symlink_to(TOP / "data")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def path():
    return "data/examples/cables/flex.s4p"


@pytest.fixture
def flex(path):
    return skrf.Network(path)


@pytest.fixture
def lopsided(flex):
    """Its two ends differ and so do its two wires, so that swapped ports show."""
    media = skrf.media.DefinedGammaZ0(flex.frequency, z0=50)
    loaded = skrf.network.connect(flex, 0, media.shunt_capacitor(0.6e-12), 0)
    loaded.name = "lopsided"
    return loaded


@pytest.fixture
def command():
    def run(*words):
        done = subprocess.run(
            ["lanecheck", *words, "--json"], capture_output=True, text=True, check=False
        )
        assert done.stdout, done.stderr
        return [json.loads(line) for line in done.stdout.splitlines()]

    return run

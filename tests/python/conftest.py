import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def shared():
    folder = ROOT.parent / "shared"
    if not (folder / "cases").is_dir():
        assert "CI" not in os.environ, "../shared is absent"
        pytest.skip("../shared is absent")
    return folder


@pytest.fixture
def command():
    def run(*words):
        words = [os.environ["BDD_PROGRAM"], *map(str, words), "--json", "--quiet"]
        return json.loads(subprocess.run(words, stdout=subprocess.PIPE, check=True).stdout)

    return run

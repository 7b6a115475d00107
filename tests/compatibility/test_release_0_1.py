"""Written against version 0.1, and never to be edited: what passed there must pass for good."""

import json
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import bdd_gpu

RELEASE = json.loads(Path(__file__).with_name("release-0.1.json").read_text())
COSTS = np.array([[1.5, np.inf], [2.0, 3.0]])


def run(arguments, folder=None):
    command = [os.environ["BDD_PROGRAM"], *arguments.split()]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("command", RELEASE["flags"])
def test_every_flag_is_still_there(command):
    offered = set(re.findall(r"--[a-z-]+", run(f"{command} --help")))
    assert set(RELEASE["flags"][command].split()) <= offered


def test_every_json_key_is_still_there(tmp_path):
    for arguments, keys in RELEASE["json_keys"].items():
        assert set(keys.split()) <= set(json.loads(run(f"{arguments} --json", tmp_path))), arguments


def test_a_transportation_script(tmp_path):
    seen = []
    problem = bdd_gpu.transport([10, 20], [15, 25], COSTS, unmet_cost=50)
    result = bdd_gpu.solve(problem, threads=1, progress=seen.append, output=tmp_path / "out")
    assert (result.status, result.objective, result.bound, result.gap) == ("optimal", 70, 70, 0)
    assert (result.unmet, result.message, result.verify()) == (0, None, [])
    assert list(result.flows) == ["demand_id", "supply_id", "flow", "cost"]
    assert list(result.by_demand) == [
        "id",
        "demand",
        "served",
        "unmet",
        "mean_cost",
        "price",
        "block",
    ]
    assert list(result.by_supply.price) == [1, 0]
    assert list(result.history) == ["round", "seconds", "objective", "bound"]
    assert result.flow_matrix.toarray().tolist() == [[10, 0], [5, 15]]
    assert isinstance(seen[-1], bdd_gpu.Progress) and seen[-1].objective == 70
    result.write(tmp_path / "again", report=True, geojson=False)
    problem.write(tmp_path / "a.bin")
    for start in (result, tmp_path / "out"):
        assert bdd_gpu.solve(bdd_gpu.read(tmp_path / "a.bin"), warm_start=start).objective == 70


def test_a_script_with_tables():
    demand = pd.DataFrame({"key": ["a", "b"], "x": [0, 1000], "y": [0, 0], "kids": [10, 20]})
    supply = pd.DataFrame({"id": ["s"], "x": [3000], "y": [0], "capacity": [25]})
    columns = {"id": "key", "demand": "kids"}
    problem = bdd_gpu.tables(demand, supply, radius=5000, demand_columns=columns)
    assert isinstance(problem, bdd_gpu.TransportProblem)
    assert bdd_gpu.solve(problem).summary["shortfall"] == 5
    assert bdd_gpu.solve(problem, serve_max=True).objective == 55000
    blocks = bdd_gpu.partition(bdd_gpu.generate("georgia", demand_sites=40, seed=2), blocks=2)
    assert (blocks.method, blocks.sizes, len(blocks.block_of)) == ("bisection", [20, 20], 40)
    assert {"unmet_cost", "radius", "time_limit"} <= set(bdd_gpu.options())


def test_a_script_with_a_linear_program():
    program = bdd_gpu.linear_program(
        [3, 2], [[1, 1], [1, 3]], -np.inf, [4, 9], 0, 3, maximize=True, constant=1
    )
    result = bdd_gpu.solve(program, gap=1e-9)
    assert isinstance(result, bdd_gpu.LpResult)
    assert result.objective == pytest.approx(12)
    assert [*result.x, *result.duals] == pytest.approx([3, 1, 2, 0], abs=1e-6)
    assert list(result.variables) == ["name", "value", "reduced_cost"]
    assert list(result.constraints) == ["name", "activity", "dual"]
    with pytest.raises(ValueError) as caught:
        bdd_gpu.solve(program, no_such_option=1)
    assert isinstance(caught.value, bdd_gpu.InputError) and isinstance(caught.value, bdd_gpu.Error)
    assert issubclass(bdd_gpu.Interrupted, KeyboardInterrupt)

import csv
import os

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linprog

import bdd_gpu


def test_the_six_cases_of_georgia(shared, command, tmp_path, monkeypatch):
    monkeypatch.setenv("BDD_PROGRAM", os.path.abspath(os.environ["BDD_PROGRAM"]))
    monkeypatch.chdir(shared / "cases/ga-planning")
    with open("expected.csv") as table:
        cases = list(csv.DictReader(table))
    assert len(cases) == 6
    for case in cases:
        flags = case["arguments"].split()
        summary = command("solve", *flags, "--output", tmp_path)
        assert summary["objective"] == pytest.approx(float(case["objective"]), rel=1e-8)
        assert command("verify", *flags, tmp_path)["valid"]


def test_arrays_with_every_rule_agree_with_highs():
    statuses = set()
    for seed in range(150):
        random = np.random.default_rng(seed)
        sites, suppliers = 9, 4
        costs, demand = random.uniform(0, 9, (sites, suppliers)), random.uniform(0, 5, sites)
        capacity, least, extra, price, most = random.uniform(0, [8, 5, 4, 3, 4], (suppliers, 5)).T
        groups = np.arange(sites) % 2
        limits = {(i, int(random.integers(suppliers))): float(i % 3) for i in range(sites)}
        problem = bdd_gpu.transport(
            *(demand, capacity, costs),
            unmet_cost=12,
            minimum=least,
            extra=extra,
            extra_cost=price,
            extra_budget=3,
            groups=groups,
            group_limits={(j, 1): most[j] for j in range(suppliers)},
            pair_limits=limits,
        )
        result = bdd_gpu.solve(problem)

        eye, none = np.eye(suppliers), np.zeros((suppliers, suppliers))
        loads, served = np.kron(np.ones(sites), eye), np.kron(np.eye(sites), np.ones(suppliers))
        rows = np.block(
            [
                [served, np.zeros((sites, suppliers))],
                [loads, -eye],
                [-loads, none],
                [np.kron(groups, eye), none],
                [np.zeros(costs.size), np.ones(suppliers)],
            ]
        )
        upper = [*(limits.get(pair) for pair in np.ndindex(costs.shape)), *extra]
        sides = [*demand, *capacity, *-least, *most, 3]
        peer = linprog([*(costs.ravel() - 12), *price], rows, sides, bounds=[(0, u) for u in upper])
        statuses.add(result.status)
        assert result.verify() == []
        assert result.status == ("optimal" if peer.success else "infeasible")
        if peer.success:
            assert result.objective == pytest.approx(peer.fun + 12 * demand.sum(), rel=1e-8)
    assert statuses == {"optimal", "infeasible"}


def test_frames_give_rules_and_get_their_answers():
    demand = pd.DataFrame({"id": ["a", "b"], "node": [1, 2], "demand": [6, 4], "payer": ["x", "y"]})
    supply = pd.DataFrame({"id": ["n", "s"], "node": [1, 2], "capacity": [3, 9], "room": [2, 0]})
    result = bdd_gpu.solve(
        demand=demand,
        supply=supply,
        roads=pd.DataFrame({"from": [1, 2], "to": [2, 1], "cost": [5, 7]}),
        demand_columns={"group": "payer"},
        supply_columns={"extra": "room"},
        group_limits=pd.DataFrame({"supply_id": ["n"], "group": ["x"], "limit": [4]}),
        forbid=pd.DataFrame({"origin": ["b"], "dest": ["n"]}),
    )
    assert result.objective == 10
    assert result.by_supply["added"].tolist() == [1, 0]
    assert result.by_group_limit.to_numpy().tolist() == [["n", "x", 4, 4, 5]]

"""HiGHS must read what we write, and find the optimum that we do."""

from collections import Counter

import highspy
import numpy as np
import pytest
from exact_simplex import solve_exactly

import bdd_gpu


def expect_same_optimum(problem, path):
    problem.write(path)
    peer = highspy.Highs()
    peer.setOptionValue("output_flag", False)
    peer.readModel(str(path))
    peer.run()
    assert peer.getModelStatus() == highspy.HighsModelStatus.kOptimal
    optimum = pytest.approx(peer.getInfo().objective_function_value, rel=1e-5, abs=1e-5)
    assert bdd_gpu.solve(problem).objective == optimum
    # And the other way round.
    peer.writeModel(str(path))
    assert bdd_gpu.solve(path).objective == optimum


def test_generated_problems(tmp_path):
    expect_same_optimum(
        bdd_gpu.generate("georgia", demand_sites=150, supply_sites=90), tmp_path / "a.mps"
    )
    expect_same_optimum(bdd_gpu.generate("mkp"), tmp_path / "a.mps")


def test_ranges_free_variables_constants_and_squares(tmp_path):
    for seed in range(20):
        random = np.random.default_rng(seed)
        sign = -1 if seed % 2 else 1
        program = bdd_gpu.linear_program(
            random.normal(size=4),
            np.vstack([random.normal(size=(3, 4)), np.eye(4) + 0.1]),
            [-np.inf, -1, 0, -5, -5, -5, -5],
            [2, np.inf, 0, 4, 4, 4, 4],
            [-np.inf, -np.inf, -2, 0],
            [np.inf, 3, 0, np.inf],
            maximize=sign < 0,
            constant=2.5,
            quadratic=sign * random.random(4) if seed > 9 else None,
        )
        expect_same_optimum(program, tmp_path / "a.mps")


@pytest.mark.filterwarnings("ignore:.*relaxed")
def test_published_models(shared, tmp_path):
    for name in (
        "netlib/boeing1.mps.gz",
        "netlib/e226.mps.gz",
        "blocks/gap8_4.txt.lp",
        "dimacs/netgen_8_08a.min",
    ):
        expect_same_optimum(bdd_gpu.read(shared / "data" / name), tmp_path / "a.mps")


def mixed_scales(seed):
    """A small program whose numbers run from 1e-4 to 1e6. Most are feasible by construction."""
    random = np.random.default_rng(seed)
    rows, columns = random.integers(1, 9), random.integers(2, 9)

    def numbers(*shape):
        return 10 ** random.uniform(-4, 6, shape) * random.choice([-1, 1, 1], shape)

    matrix = numbers(rows, columns) * (random.random((rows, columns)) < 0.6)
    lower = np.where(random.random(columns) < 0.9, 0, -np.inf)
    upper = np.where(random.random(columns) < 0.5, np.inf, abs(numbers(columns)))
    inside = np.minimum(abs(numbers(columns)), upper / 2)
    middle = matrix @ inside if seed % 4 else numbers(rows)
    room = 0.1 * abs(middle) + abs(numbers(rows))
    kind = random.integers(0, 3, rows)
    row_lower = np.where(kind == 0, -np.inf, middle - room)
    row_upper = np.where(kind == 1, np.inf, middle + room)
    return numbers(columns), matrix, row_lower, row_upper, lower, upper


def answer_of_highs(path):
    peer = highspy.Highs()
    peer.setOptionValue("output_flag", False)
    peer.readModel(str(path))
    peer.run()
    return peer.getModelStatus().name[1:].lower(), peer.getInfo().objective_function_value


def agrees(result, status, optimum):
    right = status != "optimal" or result.objective == pytest.approx(optimum, rel=1e-6)
    return result.status == status and right


def test_small_programs_of_mixed_scales(tmp_path):
    """With these scales HiGHS is itself off now and then, and exact arithmetic decides."""
    seen = Counter()
    for seed in range(2000):
        parts = mixed_scales(seed)
        program = bdd_gpu.linear_program(*parts)
        program.write(tmp_path / "a.mps")
        result = bdd_gpu.solve(program, device="cpu", threads=1, time_limit=20)
        seen[result.status] += 1
        if not agrees(result, *answer_of_highs(tmp_path / "a.mps")):
            seen["disputed"] += 1
            assert agrees(result, *solve_exactly(*parts)), seed
    print(seen)
    assert seen["disputed"] < 40
    assert min(seen[status] for status in ("optimal", "infeasible", "unbounded")) > 100

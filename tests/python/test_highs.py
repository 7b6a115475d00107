"""HiGHS must read what we write, and find the optimum that we do."""

import highspy
import numpy as np
import pytest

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

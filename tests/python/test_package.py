import os
import signal
import threading

import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.sparse

import bdd_gpu

ENDLESS = {"finish_after": 10**12, "time_limit": 60}


def test_arrays_agree_with_scipy():
    costs = np.random.default_rng(1).random((30, 40))
    best = costs[scipy.optimize.linear_sum_assignment(costs)].sum()
    for matrix in (costs, np.asfortranarray(costs), scipy.sparse.csc_array(costs)):
        result = bdd_gpu.solve(bdd_gpu.transport(np.ones(30), [1] * 40, matrix))
        assert result.objective == pytest.approx(best, rel=1e-12)
        assert result.flow_matrix.multiply(costs).sum() == pytest.approx(best)
        assert result.verify() == []


def test_stored_zeros_are_arcs_and_absent_entries_are_not():
    costs = scipy.sparse.coo_array(([0.0, 5.0], ([0, 1], [0, 1])), shape=(2, 2))
    assert bdd_gpu.solve(bdd_gpu.transport([1, 1], [2, 2], costs)).objective == 5
    short = bdd_gpu.solve(bdd_gpu.transport([1, 3], [9, 2], costs))
    assert (short.status, short.objective) == ("infeasible", None)
    assert short.by_demand["served"].isna().all()


def test_a_problem_keeps_its_unmet_cost(tmp_path):
    sites = pd.DataFrame({"demand": [5], "x": [0], "y": [0]})
    depots = pd.DataFrame({"capacity": [3], "x": [2], "y": [0]})
    for problem in (
        bdd_gpu.tables(sites, depots, radius=9, unmet_cost=10),
        bdd_gpu.transport([5], [3], np.array([[2]]), unmet_cost=10),
    ):
        problem.write(tmp_path / "kept.bin")
        assert bdd_gpu.solve(tmp_path / "kept.bin").objective == 3 * 2 + 2 * 10
    with pytest.raises(bdd_gpu.InputError, match="unmet cost -1"):
        bdd_gpu.transport([5], [3], np.array([[2]]), unmet_cost=-1)


def test_series_are_matched_to_the_costs_by_label():
    costs = pd.DataFrame([[1, 9], [9, 2]], index=["a", "b"], columns=["s", "t"])
    problem = bdd_gpu.transport(pd.Series({"b": 10, "a": 1}), pd.Series({"t": 10, "s": 1}), costs)
    flows = bdd_gpu.solve(problem).flows
    assert flows.values.tolist() == [["b", "t", 10, 2], ["a", "s", 1, 1]]


def test_frames_give_what_the_result_files_hold(tmp_path):
    areas = pd.DataFrame({"GEOID": ["007", "=1+1"], "Population": [3, 4.5], "x": [0, 9], "y": 0})
    clinics = pd.DataFrame({"places": [5], "x": [1.0], "y": [0.0]}, pd.Index(["c"], name="id"))
    result = bdd_gpu.solve(
        demand=areas,
        supply=clinics,
        supply_columns={"capacity": "places"},
        radius=10,
        serve_max=True,
        output=tmp_path,
        report=True,
    )
    assert result.by_demand["id"].tolist() == ["007", "=1+1"]
    assert (result.objective, result.unmet) == (19, 2.5)
    for name in ("by_demand", "by_supply"):
        stored, frame = pd.read_csv(tmp_path / f"{name}.csv"), getattr(result, name)
        pd.testing.assert_frame_equal(stored.iloc[:, 1:], frame.iloc[:, 1:], check_dtype=False)
    assert (tmp_path / "report.html").exists()


def test_bad_input_is_a_value_error_and_warnings_are_warnings():
    sites = pd.DataFrame({"x": [0, 1], "y": 0, "demand": [1, np.nan], "capacity": 1})
    with pytest.raises(ValueError, match=r"^demand:3: column 'demand': the value is missing"):
        bdd_gpu.tables(sites, sites, radius=1)
    with pytest.warns(UserWarning, match="1 row is left out"):
        problem = bdd_gpu.tables(sites, sites, radius=1, skip_invalid=True)
    for options, cause in [
        ({"gapp": 1}, "no option 'gapp'"),
        ({"serve_max": "no"}, "True or False"),
    ]:
        with pytest.raises(bdd_gpu.InputError, match=cause):
            bdd_gpu.solve(problem, **options)
    with pytest.raises(bdd_gpu.InputError, match="shape"):
        bdd_gpu.transport([1], [1, 2], [[1]])
    assert "unmet_cost" in bdd_gpu.options()


def test_linear_programs_agree_with_scipy():
    for seed in range(30):
        random = np.random.default_rng(seed)
        matrix = scipy.sparse.random_array((25, 40), density=0.15, rng=random)
        cost, limit = random.normal(size=40), random.random(25)
        wanted = scipy.optimize.linprog(cost, matrix, limit, bounds=(0, 2))
        program = bdd_gpu.linear_program(cost, matrix, row_upper=limit, upper=2)
        result = bdd_gpu.solve(program, partition="community" if seed % 2 else "auto")
        assert result.objective == pytest.approx(wanted.fun, rel=1e-5)
        assert result.constraints["activity"].to_numpy() == pytest.approx(matrix @ result.x)


def test_a_result_is_a_warm_start():
    problem = bdd_gpu.generate("georgia", seed=2)
    cold = bdd_gpu.solve(problem)
    warm = bdd_gpu.solve(problem, warm_start=cold)
    assert warm.objective == pytest.approx(cold.objective, rel=1e-12)
    assert warm.summary["rounds"] == 0 < cold.summary["rounds"]
    assert bdd_gpu.partition(bdd_gpu.generate("mkp", communities=5, seed=3)).sizes == [40] * 5


def test_ctrl_c_keeps_the_best_plan_while_other_threads_run():
    started = threading.Event()

    def press_ctrl_c():
        started.wait()
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=press_ctrl_c).start()
    with pytest.raises(KeyboardInterrupt) as stop:
        bdd_gpu.solve(
            bdd_gpu.generate("georgia"),
            progress=lambda at: at.round > 20 and started.set(),
            **ENDLESS,
        )
    assert stop.value.result.status == "interrupted"
    assert stop.value.result.verify() == []


def test_an_error_in_the_callback_ends_the_solve():
    with pytest.raises(ZeroDivisionError):
        bdd_gpu.solve(bdd_gpu.generate("georgia"), progress=lambda at: 1 / 0, **ENDLESS)


def test_checkpoints_are_written_and_resume(tmp_path):
    problem = bdd_gpu.generate("georgia", demand_sites=300, supply_sites=300)
    saved = []

    def copy_checkpoint(_):
        if (tmp_path / "out/checkpoint.csv").exists():
            saved.append((tmp_path / "out/checkpoint.csv").read_text())

    cold = bdd_gpu.solve(
        problem, output=tmp_path / "out", checkpoint_every=0, progress=copy_checkpoint
    )
    assert not (tmp_path / "out/checkpoint.csv").exists()
    (tmp_path / "checkpoint.csv").write_text(saved[-1])
    resumed = bdd_gpu.solve(problem, warm_start=tmp_path)
    assert resumed.summary["rounds"] < cold.summary["rounds"]
    assert resumed.objective == pytest.approx(cold.objective, rel=1e-9)
    with pytest.warns(UserWarning, match="without an output folder"):
        bdd_gpu.solve(problem, checkpoint_every=0)


def test_a_bad_output_folder_is_found_before_the_solve(tmp_path):
    (tmp_path / "file").touch()
    seen = []
    with pytest.raises(bdd_gpu.OutputError, match="cannot create the folder"):
        bdd_gpu.solve(
            bdd_gpu.generate("georgia"), output=tmp_path / "file/out", progress=seen.append
        )
    assert seen == []

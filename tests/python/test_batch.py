import pandas as pd
import pytest

import bdd_gpu


def towns():
    return bdd_gpu.transport([10, 20], [15, 25], [[1, 2], [3, 1]])


def test_problems_and_files_give_a_row_each_and_a_bad_one_stops_nothing(tmp_path):
    towns().write(tmp_path / "a.bin")
    items = [towns(), tmp_path / "absent.bin", bdd_gpu.generate("mkp"), tmp_path / "a.bin"]
    results = bdd_gpu.solve_batch(items, threads=2)
    assert results.name.tolist() == ["0", str(items[1]), "2", str(items[3])]
    assert results.status.tolist() == ["optimal", "error", "optimal", "optimal"]
    assert results.objective[2] == bdd_gpu.solve(items[2]).objective
    assert "absent.bin" in results.message[1]
    assert bdd_gpu.solve_batch({"north": towns()}).name.tolist() == ["north"]


def test_scenarios_from_a_frame_and_closing_each():
    changes = [("less", "capacity", 2, 18), ("more", "demand-scale", None, 2)]
    frame = pd.DataFrame(changes, columns=["scenario", "change", "id", "value"])
    results = bdd_gpu.solve_batch(towns(), scenarios=frame)
    assert results.status.tolist() == ["optimal", "infeasible"]
    assert results.objective[0] == 10 + 18 + 2 * 3
    closed = bdd_gpu.solve_batch(towns(), close_each=True, serve_max=True)
    assert closed.unmet.tolist() == [5, 15]
    with pytest.raises(bdd_gpu.InputError, match="give several problems"):
        bdd_gpu.solve_batch(towns())

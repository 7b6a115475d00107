"""Random models that HiGHS, PuLP and Pyomo write must be read as the same model."""

import warnings
from dataclasses import dataclass

import highspy
import numpy as np
import pulp
import pyomo.environ as pyomo
import pytest

import bdd_gpu

INF = np.inf
BOUNDS = [(0, INF), (0, 4), (-INF, INF), (-INF, 2.5), (-INF, -1), (-3, INF), (-2, -1), (1.5, 1.5)]


@dataclass
class Model:
    cost: np.ndarray
    constant: float
    maximize: bool
    bounds: list
    matrix: np.ndarray
    limits: list
    names: list
    row_names: list


def random_model(seed):
    random = np.random.default_rng(seed)
    columns, rows = random.integers(2, 9), random.integers(1, 7)

    def numbers(*shape):
        return random.integers(-40, 41, shape) / 8 * 10.0 ** random.choice([0, 0, 0, -5, 4], shape)

    cost = numbers(columns) * (random.random(columns) < 0.8)
    matrix = numbers(rows, columns) * (random.random((rows, columns)) < 0.5)
    cost[0] = matrix[0] = 1  # So that every writer keeps every variable.
    matrix[:, 0] += ~matrix.any(axis=1)
    sides = [[(b, INF), (-INF, b), (b, b), (b, b + 2)][random.integers(4)] for b in numbers(rows)]
    stems = ["x", "stock", "bounds_", "end_", "free_", "a_long_name_of_a_variable_"]
    return Model(
        cost,
        random.choice([0, 2.5]),
        bool(random.integers(2)),
        [BOUNDS[k] for k in random.integers(len(BOUNDS), size=columns)],
        matrix,
        sides,
        [f"{random.choice(stems)}{k}" for k in range(columns)],
        [f"{random.choice(['c', 'st', 'RHS', 'max_'])}{k}" for k in range(rows)],
    )


def finite(number):
    return float(number) if np.isfinite(number) else None


def write_with_highs(model, path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    for k, name in enumerate(model.names):
        highs.addCol(model.cost[k], *model.bounds[k], 0, [], [])
        highs.passColName(k, name)
    for k, row in enumerate(model.matrix):
        (used,) = row.nonzero()
        highs.addRow(*model.limits[k], len(used), used, row[used])
        highs.passRowName(k, model.row_names[k])
    highs.changeObjectiveOffset(model.constant)
    highs.changeObjectiveSense(highspy.ObjSense(-1 if model.maximize else 1))
    highs.writeModel(str(path))


def write_with_pulp(model, path):
    model.constant = 0  # PuLP writes none.
    problem = pulp.LpProblem("random", pulp.LpMaximize if model.maximize else pulp.LpMinimize)
    named = zip(model.names, model.bounds, strict=True)
    variables = [pulp.LpVariable(name, *map(finite, bounds)) for name, bounds in named]
    problem += pulp.lpDot(model.cost.tolist(), variables)
    for name, row, (low, high) in zip(model.row_names, model.matrix, model.limits, strict=True):
        total = pulp.lpDot(row.tolist(), variables)
        if low == high:
            problem += total == low, name
        if -INF < low < high:
            problem += total >= low, name
        if low < high < INF:
            problem += total <= high, name + "u"
    (problem.writeLP if path.suffix == ".lp" else problem.writeMPS)(str(path))


def write_with_pyomo(model, path):
    block = pyomo.ConcreteModel()
    for name, bounds in zip(model.names, model.bounds, strict=True):
        block.add_component(name, pyomo.Var(bounds=tuple(map(finite, bounds))))

    def total(row):
        return sum(a * block.component(x) for a, x in zip(row, model.names, strict=True) if a)

    sense = pyomo.maximize if model.maximize else pyomo.minimize
    block.goal = pyomo.Objective(expr=total(model.cost) + model.constant, sense=sense)
    for name, row, (low, high) in zip(model.row_names, model.matrix, model.limits, strict=True):
        block.add_component(name, pyomo.Constraint(expr=(finite(low), total(row), finite(high))))
    block.write(str(path), io_options={"symbolic_solver_labels": True})


def inequalities(matrix, limits):
    """Writers split ranges and rename rows, so each side of a row is compared by its numbers."""
    sides = []
    for row, (low, high) in zip(matrix, limits, strict=True):
        sides += [(*row, high)] * int(high < INF) + [(*-row, -low)] * int(low > -INF)
    return sorted(tuple(float(f"{number:.10g}") for number in side) for side in sides)


def expect_same(program, model, path):
    program.write(path)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    read = highs.getLp()
    matrix = np.zeros((read.num_row_, read.num_col_))
    entries = read.a_matrix_
    columns = np.repeat(np.arange(read.num_col_), np.diff(entries.start_))
    matrix[entries.index_, columns] = entries.value_
    order = [read.col_names_.index(name) for name in model.names]
    # Pyomo puts the constant on a variable that is fixed at 1.
    extra = [k for k in range(read.num_col_) if k not in order]
    own_rows = ~matrix[:, extra].any(axis=1)
    assert [read.col_names_[k] for k in extra] in ([], ["ONE_VAR_CONSTANT"])
    assert read.offset_ + sum(read.col_cost_[k] for k in extra) == model.constant
    assert (read.sense_ == highspy.ObjSense.kMaximize) == model.maximize
    assert np.array(read.col_cost_)[order] == pytest.approx(model.cost, rel=1e-11, abs=0)
    assert [(read.col_lower_[k], read.col_upper_[k]) for k in order] == model.bounds
    limits = np.column_stack([read.row_lower_, read.row_upper_])[own_rows]
    assert inequalities(matrix[own_rows][:, order], limits) == inequalities(
        model.matrix, model.limits
    )


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("extension", ["lp", "mps"])
@pytest.mark.parametrize("write", [write_with_highs, write_with_pulp, write_with_pyomo])
def test_written_models_are_read_unchanged(write, extension, tmp_path):
    path = tmp_path / f"model.{extension}"
    for seed in range(100):
        model = random_model(seed)
        write(model, path)
        with warnings.catch_warnings(action="error"):
            warnings.filterwarnings("ignore", ".*PuLP's comment")
            program = bdd_gpu.read(path)
        expect_same(program, model, tmp_path / "ours.mps")

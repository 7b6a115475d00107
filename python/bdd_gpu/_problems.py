"""Problems, from files, data frames and arrays."""

import logging
import os
import re
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
import pandas as pd
import scipy.sparse
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._flags import Path, as_flags, collected_warnings
from ._frames import Table, in_minutes, is_parquet, read_parquet, write_frame

Matrix = Any  # A NumPy array, a SciPy sparse matrix or a data frame.
_SITE_TABLES = ("demand_places", "supply_places", "demand", "supply")


@dataclass(frozen=True)
class TransportProblem:
    """Demand sites, suppliers, and the pairs that may carry flow."""

    core: _core.Transport

    def write(self, path: Path) -> None:
        """Writes .bin, .mps or .min, or a folder of tables if the path has no extension."""
        self.core.write(os.fspath(path))


@dataclass(frozen=True)
class LinearProgram:
    """A general LP, perhaps with a separable quadratic objective."""

    core: _core.Program

    def write(self, path: Path) -> None:
        """Writes .bin or .mps, or .min for a flow network."""
        self.core.write(os.fspath(path))


def _wrap(core: _core.Transport | _core.Program) -> TransportProblem | LinearProgram:
    return TransportProblem(core) if isinstance(core, _core.Transport) else LinearProgram(core)


def read(path: Path) -> TransportProblem | LinearProgram:
    """Reads .bin, .mps, .lp or .min, packed or not, a tableau, or a folder of tables."""
    with collected_warnings() as messages:
        return _wrap(_core.read(os.fspath(path), messages.append))


def generate(name: str, **recipe: object) -> TransportProblem | LinearProgram:
    """Draws `georgia`, `california` or `mkp`, with the options of `bdd-gpu generate`."""
    return _wrap(_core.generate(name, as_flags(recipe)))


def _with_unmet_cost(core: _core.Transport, unmet_cost: float | None) -> TransportProblem:
    if unmet_cost is not None:
        core.store_unmet_cost(unmet_cost)
    return TransportProblem(core)


def tables(
    demand: Table,
    supply: Table,
    costs: Table | Sequence[Table] | None = None,
    *,
    unmet_cost: float | None = None,
    **options: object,
) -> TransportProblem:
    """Reads site tables, each a file or a data frame, as `bdd-gpu import` does.

    The logger `bdd_gpu` says which columns were taken.
    """
    with tempfile.TemporaryDirectory() as scratch, collected_warnings() as messages:

        def plain(message: str) -> str:
            return message.replace(scratch + os.sep, "")

        def as_file(table: Table, role: str, number: int = 0) -> str:
            name = f"{role}[{number}]" if number else role
            if not isinstance(table, pd.DataFrame):
                if not is_parquet(table):
                    return os.fspath(table)
                name, table = f"{name} ({os.path.basename(table)})", read_parquet(table)
            path = os.path.join(scratch, name)
            side = role.removesuffix("_places")
            is_joined = costs is not None or options.get(f"{side}_places") is not None
            crs = write_frame(table, path, is_costs=role == "costs", is_joined=is_joined)
            # Columns that the user calls x and y need not be in the geometry's system.
            maps_x = re.search(r'(^|[,"])x=', as_flags(options).get(f"{side}-columns", ""))
            has_places = role != side or options.get(f"{side}_places") is None
            if role in _SITE_TABLES and has_places and not (maps_x or options.get(f"{side}_crs")):
                options[f"{side}_crs"] = crs
            return path

        options.update(demand=demand, supply=supply)
        for role in (*_SITE_TABLES, "roads", "forbid", "group_limits"):
            if (table := options.get(role)) is not None:
                options[role] = as_file(cast(Table, table), role)
        parts = [costs] if isinstance(costs, str | os.PathLike | pd.DataFrame) else costs or []
        files = [as_file(part, "costs", number) for number, part in enumerate(parts)]
        try:
            core = _core.read_tables(
                as_flags(options),
                files,
                lambda warning: messages.append(plain(warning)),
                lambda note: logging.getLogger("bdd_gpu").info(plain(note)),
            )
        except _core.InputError as error:
            raise _core.InputError(plain(str(error))) from None
    return _with_unmet_cost(core, unmet_cost)


def _vector(values: ArrayLike, name: str, length: int | None = None) -> NDArray[np.float64]:
    if np.ma.is_masked(values):
        raise _core.InputError(f"{name} has masked entries; fill them, or leave them out")
    if np.asarray(values).dtype.kind in "mM":
        raise _core.InputError(f"{name} must be numbers, not dates or durations")
    array = np.asarray(values, dtype=np.float64)
    if array.ndim == 0 and length is not None:
        return np.full(length, array)
    if array.ndim != 1:
        raise _core.InputError(f"{name} must have one dimension, but has the shape {array.shape}")
    return array


def _texts(items: Iterable[object] | None) -> list[str]:
    return [] if items is None else [str(item) for item in items]


def _dense_costs(costs: Matrix) -> NDArray[np.float64]:
    absent = np.ma.getmaskarray(costs) if np.ma.isMaskedArray(costs) else False
    given = np.asarray(costs)
    if given.dtype.kind == "M":
        raise _core.InputError("the costs must be numbers or durations, not dates")
    if given.dtype.kind in "mO":
        given = in_minutes(pd.DataFrame(given)).to_numpy(np.float64, na_value=np.nan)
    values = np.where(absent, np.inf, np.asarray(given, dtype=np.float64))
    if (unknown := np.argwhere(np.isnan(values))).size:
        raise _core.InputError(
            f"the cost at {tuple(unknown[0].tolist())} is not a number; "
            "where there is no route, give inf or mask the entry"
        )
    return values


def _in_order(values: Any, ids: list[Any] | None, name: str) -> Any:
    """A series is matched to the ids by its index."""
    if not isinstance(values, pd.Series) or ids is None:
        return values
    try:
        return values.loc[ids]
    except KeyError as error:
        raise _core.InputError(f"{name} lacks some ids: {error}") from None


def _position_finder(ids: list[Any] | None, count: int, side: str) -> Callable[[Any], int]:
    positions = {key: position for position, key in enumerate(ids or range(count))}

    def find(key: Any) -> int:
        if key not in positions:
            raise _core.InputError(f"a limit names {key!r}, which is no {side}")
        return positions[key]

    return find


def transport(
    demand: ArrayLike,
    capacity: ArrayLike,
    costs: Matrix,
    *,
    unmet_cost: float | None = None,
    minimum: ArrayLike | None = None,
    extra: ArrayLike | None = None,
    extra_cost: ArrayLike | None = None,
    extra_budget: float | None = None,
    groups: Iterable[object] | None = None,
    group_limits: Mapping[tuple[Any, object], float] | None = None,
    pair_limits: Mapping[tuple[Any, Any], float] | None = None,
) -> TransportProblem:
    """`costs` has a row for each demand site, and a column for each supplier.

    In a dense matrix `inf` or a masked entry is no arc, and durations count in minutes. In a sparse
    one the stored entries are the arcs, stored zeros too. A data frame's labels are the ids, and
    series are matched to them by their index.

    The keys of the limits are `(supplier, group)` and `(site, supplier)`, by id if there are ids
    and else by position. A limit of 0 forbids a pair.
    """
    ids = [list(side.index) if isinstance(side, pd.Series) else None for side in (demand, capacity)]
    if isinstance(costs, pd.DataFrame):
        try:
            costs = costs.loc[ids[0] or costs.index, ids[1] or costs.columns]
        except KeyError as error:
            raise _core.InputError(f"the costs lack some ids: {error}") from None
        ids = [list(costs.index), list(costs.columns)]
    amounts = _vector(demand, "demand"), _vector(capacity, "capacity")
    wanted = len(amounts[0]), len(amounts[1])
    if np.shape(costs) != wanted:
        raise _core.InputError(f"the costs have the shape {np.shape(costs)}, not {wanted}")
    if scipy.sparse.issparse(costs):
        arcs = scipy.sparse.coo_array(cast(Any, costs))
        sites, suppliers, values = arcs.row, arcs.col, arcs.data
    else:
        sites, suppliers = np.indices(wanted, dtype=np.int32).reshape(2, -1)
        values = _dense_costs(costs).ravel()
    core = _core.Transport(*amounts, sites, suppliers, values, _texts(ids[0]), _texts(ids[1]))

    def by_supplier(given: ArrayLike | None, name: str) -> list[float]:
        if given is None:
            return []
        return list(_vector(_in_order(given, ids[1], name), name, wanted[1]))

    site_at = _position_finder(ids[0], wanted[0], "demand site")
    supplier_at = _position_finder(ids[1], wanted[1], "supplier")
    core.store_rules(
        by_supplier(minimum, "minimum"),
        by_supplier(extra, "extra"),
        by_supplier(extra_cost, "extra_cost"),
        extra_budget,
        _texts(_in_order(groups, ids[0], "groups")),
        [(supplier_at(j), str(group), most) for (j, group), most in (group_limits or {}).items()],
        [(site_at(i), supplier_at(j), most) for (i, j), most in (pair_limits or {}).items()],
    )
    return _with_unmet_cost(core, unmet_cost)


def linear_program(
    cost: ArrayLike,
    matrix: Matrix,
    row_lower: ArrayLike = -np.inf,
    row_upper: ArrayLike = np.inf,
    lower: ArrayLike = 0,
    upper: ArrayLike = np.inf,
    *,
    maximize: bool = False,
    constant: float = 0,
    quadratic: ArrayLike | None = None,
    variable_names: Iterable[object] | None = None,
    row_names: Iterable[object] | None = None,
    groups: Iterable[object] | None = None,
) -> LinearProgram:
    """Optimises `constant + cost @ x + quadratic @ x**2 / 2`.

    The limits are `row_lower <= matrix @ x <= row_upper` and `lower <= x <= upper`. One number
    stands for all entries.
    """
    if np.ma.isMaskedArray(matrix):
        matrix = matrix.filled(0)
    by_column = scipy.sparse.csc_array(matrix, dtype=np.float64, copy=True)
    by_column.sum_duplicates()
    rows, columns = by_column.shape
    lists = {
        "cost": _vector(cost, "cost", columns),
        "quadratic": _vector([] if quadratic is None else quadratic, "quadratic", columns),
        "lower": _vector(lower, "lower", columns),
        "upper": _vector(upper, "upper", columns),
        "row_lower": _vector(row_lower, "row_lower", rows),
        "row_upper": _vector(row_upper, "row_upper", rows),
    }
    names = {
        "variables": _texts(variable_names),
        "rows": _texts(row_names),
        "groups": _texts(groups),
    }
    entries = by_column.indptr, by_column.indices, by_column.data
    return LinearProgram(_core.Program(rows, *entries, lists, names, constant, maximize))

"""Results as data frames and arrays, with the columns of the result files."""

import json
import os
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse
from numpy.typing import NDArray

from . import _core
from ._flags import Path


class Result:
    """A value that does not exist is `None`, and NaN in a data frame."""

    def __init__(self, problem: Any, core: _core.TransportResult | _core.LpResult) -> None:
        self._problem = problem
        self._core = core
        self._arrays = core.arrays()
        self.summary: dict[str, Any] = json.loads(problem.summary(core))
        self.status: str = self.summary["status"]
        self.message: str | None = self.summary["message"]
        self.objective: float | None = self.summary["objective"]
        self.bound: float | None = self.summary["bound"]
        self.gap: float | None = self.summary["gap"]

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.status}, {self.message or self.objective}>"

    @cached_property
    def history(self) -> pd.DataFrame:
        rows = [(at.round, at.seconds, at.objective, at.bound) for at in self._core.history()]
        return pd.DataFrame(rows, columns=["round", "seconds", "objective", "bound"])

    def verify(self) -> list[str]:
        """Checks every claim from scratch, and returns those that do not hold."""
        return list(self._problem.verify(self._core))

    def write(self, folder: Path, *, report: bool = False, geojson: bool = False) -> None:
        """Writes the result files. `report` adds report.html and the GeoJSON files."""
        self._problem.write_result(self._core, os.fspath(folder), report, geojson)

    def _column(self, name: str) -> Any:
        values = self._arrays[name]
        if len(values) == 0:
            return np.nan
        return np.where(np.isinf(values), np.nan, values) if values.dtype.kind == "f" else values


class TransportResult(Result):
    """Who is served by whom, and the prices that prove it."""

    @property
    def unmet(self) -> float | None:
        unmet: float | None = self.summary["unmet"]
        return unmet

    @cached_property
    def flows(self) -> pd.DataFrame:
        sites, suppliers = (np.array(ids, dtype=object) for ids in self._problem.ids())
        return pd.DataFrame(
            {
                "demand_id": sites[self._arrays["site"]],
                "supply_id": suppliers[self._arrays["supplier"]],
                "flow": self._arrays["flow"],
                "cost": self._arrays["cost"],
            }
        )

    @cached_property
    def flow_matrix(self) -> "scipy.sparse.csr_array[np.float64, tuple[int, int]]":
        """A row for each demand site, and a column for each supplier."""
        demand, capacity = self._problem.amounts()
        pairs = self._arrays["site"], self._arrays["supplier"]
        return scipy.sparse.csr_array((self._arrays["flow"], pairs), (len(demand), len(capacity)))

    @cached_property
    def by_demand(self) -> pd.DataFrame:
        demand = self._problem.amounts()[0]
        served = self._total("site", self._arrays["flow"], len(demand))
        travel = self._total("site", self._arrays["flow"] * self._arrays["cost"], len(demand))
        return pd.DataFrame(
            {
                "id": self._problem.ids()[0],
                "demand": demand,
                "served": served,
                "unmet": self._column("unmet"),
                "mean_cost": travel / np.where(served > 0, served, np.nan),
                "price": self._column("demand_price"),
                "block": self._column("block"),
            }
        )

    @cached_property
    def by_supply(self) -> pd.DataFrame:
        capacity = self._problem.amounts()[1]
        return pd.DataFrame(
            {
                "id": self._problem.ids()[1],
                "capacity": capacity,
                "used": self._total("supplier", self._arrays["flow"], len(capacity)),
                "price": self._column("supplier_price"),
                **({"added": self._column("added")} if self._problem.has_extra() else {}),
            }
        )

    @cached_property
    def by_group_limit(self) -> pd.DataFrame:
        rows = self._problem.group_limits(self._core)
        frame = pd.DataFrame(rows, columns=["supply_id", "group", "limit", "used"])
        unplanned = {"used": np.nan} if self.status == "infeasible" else {}
        return frame.assign(price=self._column("group_price"), **unplanned)

    def _total(self, side: str, by_flow: NDArray[Any], count: int) -> NDArray[Any]:
        if self.status == "infeasible":
            return np.full(count, np.nan)
        return np.bincount(self._arrays[side], by_flow, count)


class LpResult(Result):
    """A dual is what the objective gains when the row's bounds rise by one."""

    @property
    def x(self) -> NDArray[np.float64]:
        return self._arrays["value"]

    @property
    def duals(self) -> NDArray[np.float64]:
        return self._arrays["dual"]

    @property
    def ray(self) -> NDArray[np.float64]:
        """The proof: by row if infeasible, and by variable if unbounded."""
        return self._arrays["ray"]

    @cached_property
    def variables(self) -> pd.DataFrame:
        columns = {name: self._column(name) for name in ("value", "reduced_cost")}
        return pd.DataFrame({"name": self._problem.names()[0], **columns})

    @cached_property
    def constraints(self) -> pd.DataFrame:
        columns = {name: self._column(name) for name in ("activity", "dual")}
        return pd.DataFrame({"name": self._problem.names()[1], **columns})

from collections.abc import Callable
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

_Say = Callable[[str], None]
_R = TypeVar("_R")

version: str

class Error(Exception): ...
class InputError(Error, ValueError): ...
class OutputError(Error): ...
class DeviceError(Error): ...

class Stop:
    def set(self) -> None: ...

class Progress:
    round: int
    seconds: float
    objective: float | None
    bound: float | None
    steps: int
    pivots: int

class Partition:
    method: str
    block_of: NDArray[np.uint32]
    sizes: list[int]
    border_rows: int
    linking_variables: NDArray[np.uint32]
    modularity: float
    seconds: float

class _Result:
    def arrays(self) -> dict[str, NDArray[Any]]: ...
    def history(self) -> list[Progress]: ...

class TransportResult(_Result): ...
class LpResult(_Result): ...

class _Problem(Generic[_R]):
    def solve(
        self,
        flags: dict[str, str],
        warm_start: str | None,
        output: str | None,
        stop: Stop,
        on_progress: Callable[[Progress], object] | None,
        on_warning: _Say,
        /,
    ) -> _R: ...
    def partition(self, flags: dict[str, str], /) -> Partition: ...
    def write(self, path: str, /) -> None: ...
    def write_result(self, result: _R, folder: str, report: bool, geojson: bool, /) -> None: ...
    def verify(self, result: _R, /) -> list[str]: ...
    def summary(self, result: _R, /) -> str: ...

class Transport(_Problem[TransportResult]):
    def __init__(
        self,
        demand: ArrayLike,
        capacity: ArrayLike,
        sites: ArrayLike,
        suppliers: ArrayLike,
        costs: ArrayLike,
        demand_ids: list[str],
        supply_ids: list[str],
        /,
    ) -> None: ...
    def store_unmet_cost(self, cost: float, /) -> None: ...
    def store_rules(
        self,
        least_loads: list[float],
        extra: list[float],
        extra_costs: list[float],
        budget: float | None,
        groups: list[str],
        group_limits: list[tuple[int, str, float]],
        pair_limits: list[tuple[int, int, float]],
        /,
    ) -> None: ...
    def has_extra(self) -> bool: ...
    def group_limits(self, result: TransportResult, /) -> list[tuple[str, str, float, float]]: ...
    def ids(self) -> tuple[list[str], list[str]]: ...
    def amounts(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...

class Program(_Problem[LpResult]):
    def __init__(
        self,
        rows: int,
        starts: ArrayLike,
        indices: ArrayLike,
        values: ArrayLike,
        lists: dict[str, NDArray[np.float64]],
        names: dict[str, list[str]],
        constant: float,
        maximize: bool,
        /,
    ) -> None: ...
    def names(self) -> tuple[list[str], list[str]]: ...

def solve_options() -> dict[str, str]: ...
def table_options() -> dict[str, str]: ...
def generate(name: str, flags: dict[str, str], /) -> Transport | Program: ...
def read(path: str, on_warning: _Say, /) -> Transport | Program: ...
def read_tables(
    flags: dict[str, str], costs: list[str], on_warning: _Say, on_note: _Say, /
) -> Transport: ...
def solve_items(
    names: list[str],
    problems: list[str | Transport | Program],
    flags: dict[str, str],
    stop: Stop,
    on_warning: _Say,
    /,
) -> list[str]: ...
def solve_scenarios(
    base: Transport, table: str | None, flags: dict[str, str], stop: Stop, on_warning: _Say, /
) -> list[str]: ...

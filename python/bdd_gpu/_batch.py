"""Many solves in one call."""

import json
import os
import tempfile
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from . import _core
from ._flags import Path, as_flags, collected_warnings
from ._interrupt import interruptibly
from ._problems import LinearProgram, TransportProblem
from ._solve import problem_from

Item = TransportProblem | LinearProgram | Path

COLUMNS = ["name", "status", "objective", "unmet", "seconds", "bound", "gap", "message"]


class BatchInterrupted(KeyboardInterrupt):
    """Ctrl-C during a batch. `results` has a row for each item that had begun."""

    def __init__(self, results: pd.DataFrame) -> None:
        super().__init__()
        self.results = results


def solve_batch(
    problems: Item | Iterable[Item] | Mapping[str, Item] | None = None,
    *,
    scenarios: pd.DataFrame | Path | None = None,
    close_each: bool = False,
    **options: Any,
) -> pd.DataFrame:
    """Solves problems or files side by side, or else scenarios of one, and gives a row for each.

    `scenarios` has the columns scenario, change, id and value. An item that fails has the status
    `error`, and the rest go on. The options are those of `solve`.
    """
    one = isinstance(problems, TransportProblem | LinearProgram | str | os.PathLike | None)
    if close_each + (scenarios is not None) != one:
        raise _core.InputError("give several problems, or one with scenarios= or close_each=True")
    with tempfile.TemporaryDirectory() as scratch, collected_warnings() as messages:
        if isinstance(problems, TransportProblem | LinearProgram | str | os.PathLike | None):
            base = problem_from(problems, options)
            if not isinstance(base, TransportProblem):
                raise _core.InputError("scenarios are for transportation problems")
            if isinstance(scenarios, pd.DataFrame):
                # A column of whole ids with gaps in it would be written as 7.0.
                scenarios.convert_dtypes().to_csv(path := f"{scratch}/scenarios.csv", index=False)
                scenarios = path
            table = None if scenarios is None else os.fspath(scenarios)
            core, flags = base.core, as_flags(options)
            texts, interrupted = interruptibly(
                lambda stop: _core.solve_scenarios(core, table, flags, stop, messages.append)
            )
        else:
            names, sources = _named(problems)
            texts, interrupted = interruptibly(
                lambda stop: _core.solve_items(
                    names, sources, as_flags(options), stop, messages.append
                )
            )
    rows = [json.loads(text) for text in texts if text]
    timed = [row | {"seconds": row.get("seconds", {}).get("total")} for row in rows]
    results = pd.DataFrame(timed, columns=COLUMNS)
    if interrupted:
        raise BatchInterrupted(results)
    return results


def _named(problems: Iterable[Item] | Mapping[str, Item]) -> tuple[list[str], list[Any]]:
    """With no names, a file goes by its path and a problem by its place, from 0."""
    items: list[Item] = list(problems.values() if isinstance(problems, Mapping) else problems)
    sources = [
        item.core if isinstance(item, TransportProblem | LinearProgram) else os.fspath(item)
        for item in items
    ]
    if isinstance(problems, Mapping):
        return [str(name) for name in problems], sources
    return [one if isinstance(one, str) else str(k) for k, one in enumerate(sources)], sources

"""Solving and partitioning."""

import os
import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any, overload

from . import _core
from ._flags import Path, as_flags, collected_warnings
from ._interrupt import interruptibly
from ._problems import LinearProgram, TransportProblem, read, tables
from ._results import LpResult, Result, TransportResult


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve. `result` holds the best plan and bound so far."""

    def __init__(self, result: TransportResult | LpResult) -> None:
        super().__init__()
        self.result = result


@overload
def solve(problem: TransportProblem | None = None, **options: Any) -> TransportResult: ...
@overload
def solve(problem: LinearProgram, **options: Any) -> LpResult: ...
@overload
def solve(problem: Path, **options: Any) -> TransportResult | LpResult: ...


def solve(
    problem: TransportProblem | LinearProgram | Path | None = None, **options: Any
) -> TransportResult | LpResult:
    """Solves a problem, a file, or the tables `demand=` and `supply=`. Other threads run meanwhile.

    Besides the flags of `bdd-gpu solve`, it takes `progress`, which is called with a `Progress` on
    another thread, and `warm_start`, which is an earlier result or its folder.
    """
    progress: Callable[[_core.Progress], object] | None = options.pop("progress", None)
    start: Result | Path | None = options.pop("warm_start", None)
    output: Path | None = options.pop("output", None)
    files = {name: options.pop(name, False) for name in ("report", "geojson")}
    if output is None and any(files.values()):
        raise _core.InputError("report and geojson need an output folder")
    problem = problem_from(problem, options)

    with ExitStack() as stack, collected_warnings() as messages:
        if output is None and options.get("checkpoint_every") is not None:
            messages.append("checkpoint_every has no effect without an output folder")
        if isinstance(start, Result):
            start.write(folder := stack.enter_context(tempfile.TemporaryDirectory()))
            start = folder
        run: Callable[..., Any] = problem.core.solve
        folders = [None if path is None else os.fspath(path) for path in (start, output)]
        flags = as_flags(options)
        solved, interrupted = interruptibly(
            lambda stop: run(flags, *folders, stop, progress, messages.append)
        )
        kind = TransportResult if isinstance(problem, TransportProblem) else LpResult
        result: TransportResult | LpResult = kind(problem.core, solved)
    if output is not None:
        result.write(output, **files)
    if interrupted:
        raise Interrupted(result)
    return result


def partition(
    problem: TransportProblem | LinearProgram | Path | None = None, **options: Any
) -> _core.Partition:
    """The blocks and their quality, without solving."""
    return problem_from(problem, options).core.partition(as_flags(options))


def problem_from(
    problem: TransportProblem | LinearProgram | Path | None, options: dict[str, Any]
) -> TransportProblem | LinearProgram:
    """Takes the options that belong to tables out of `options`."""
    if problem is not None:
        return problem if isinstance(problem, TransportProblem | LinearProgram) else read(problem)
    if "demand" not in options or "supply" not in options:
        raise _core.InputError("give a problem, or else demand= and supply=")
    names = [name for name in options if name.replace("_", "-") in _core.table_options()]
    return tables(**{name: options.pop(name) for name in names})

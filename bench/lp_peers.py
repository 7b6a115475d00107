"""Solves an MPS file with a peer, and prints its status and solve time as JSON.

Each peer runs in a process of its own, since OR-Tools carries another build of HiGHS.
"""

import argparse
import json
import time
from pathlib import Path
from typing import Any

TOLERANCE = 1e-6

Outcome = tuple[bool, float, float]  # Whether it claims the optimum; the objective; the seconds.


def highs_options(solver: str, limit: float, threads: int) -> Any:
    import highspy

    peer = highspy.Highs()
    options = {"output_flag": False, "solver": solver, "time_limit": limit, "threads": threads}
    if solver.endswith("pdlp"):
        options |= {"kkt_tolerance": TOLERANCE, "pdlp_optimality_tolerance": TOLERANCE}
    for name, value in options.items():
        if peer.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise SystemExit(f"HiGHS refuses {name}={value}")
    return peer


def highs(model: Path, solver: str, limit: float, threads: int) -> Outcome:
    peer = highs_options(solver, limit, threads)
    peer.readModel(str(model))
    start = time.perf_counter()
    peer.run()
    seconds = time.perf_counter() - start
    optimal = peer.getModelStatus().name == "kOptimal"
    return optimal, peer.getInfo().objective_function_value, seconds


def pdlp_criteria(threads: int) -> str:
    limits = f"eps_optimal_absolute: {TOLERANCE} eps_optimal_relative: {TOLERANCE}"
    return (
        f"num_threads: {threads} termination_criteria {{simple_optimality_criteria {{{limits}}}}}"
    )


def or_tools(model: Path, limit: float, threads: int) -> Outcome:
    from ortools.linear_solver.python import model_builder

    problem = model_builder.Model()
    problem.import_from_mps_file(str(model))
    solver = model_builder.Solver("pdlp")
    solver.set_time_limit_in_seconds(limit)
    solver.set_solver_specific_parameters(pdlp_criteria(threads))
    start = time.perf_counter()
    optimal = solver.solve(problem) == model_builder.SolveStatus.OPTIMAL
    return optimal, float(solver.objective_value) if optimal else 0, time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=["pdlp", "simplex", "ipm", "ortools"])
    parser.add_argument("model", type=Path)
    parser.add_argument("limit", type=float)
    parser.add_argument("threads", type=int)
    given = parser.parse_args()
    if given.peer == "ortools":
        optimal, objective, seconds = or_tools(given.model, given.limit, given.threads)
    else:
        optimal, objective, seconds = highs(given.model, given.peer, given.limit, given.threads)
    print(json.dumps({"objective": objective if optimal else None, "seconds": seconds}))


if __name__ == "__main__":
    main()

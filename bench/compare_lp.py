"""Runs bdd-gpu beside HiGHS and OR-Tools on Netlib, and beside LEMON on DIMACS networks."""

import argparse
import csv
import math
import statistics
import sys
import tempfile
from pathlib import Path

from measure import (
    BUILD,
    ROOT,
    SOLVER,
    bdd,
    median_solves,
    print_header,
    print_row,
    run,
    solve_seconds,
)

PEERS = {"HiGHS PDLP": "pdlp", "OR-Tools PDLP": "ortools", "HiGHS simplex": "simplex"}
LIMIT = 10

Attempt = tuple[float | None, float]  # The optimum, if one is claimed, and the seconds.


def ours(program: Path, model: Path, *flags: str) -> Attempt:
    limits = ["--device", "cpu", "--time-limit", LIMIT, "--threads", 1]
    done = run(program, "solve", model, *limits, *flags, "--json", "--quiet")
    solved = done.report["status"] == "optimal"
    return done.report["objective"] if solved else None, solve_seconds(done)


def theirs(peer: str, model: Path, limit: float, threads: int) -> Attempt:
    report = run(sys.executable, ROOT / "bench" / "lp_peers.py", peer, model, limit, threads).report
    return report["objective"], report["seconds"]


def seconds_if_right(attempt: Attempt, optimum: float) -> float | None:
    objective, seconds = attempt
    return seconds if objective and math.isclose(objective, optimum, rel_tol=1e-4) else None


def cell(seconds: float | None) -> str:
    return "unsolved" if seconds is None else f"{seconds:.4f}"


def netlib(folder: Path, scratch: Path, baselines: list[Path]) -> None:
    print_header("Seconds, 1 thread", "Ours", "Ours, no finish", *map(str, baselines), *PEERS)
    rows = []
    with (folder / "optima.csv").open() as table:
        for problem in csv.DictReader(table):
            # The peers read what we write, so each optimum also checks the writer.
            model = scratch / "model.mps"
            bdd("convert", folder / f"{problem['name']}.mps.gz", model)
            attempts = [
                ours(SOLVER, model),
                ours(SOLVER, model, "--no-finish"),
                *(ours(baseline, model) for baseline in baselines),
                *(theirs(peer, model, LIMIT, 1) for peer in PEERS.values()),
            ]
            rows.append([seconds_if_right(one, float(problem["objective"])) for one in attempts])
            print_row([problem["name"], *map(cell, rows[-1])])
    columns = list(zip(*rows, strict=True))
    means = [statistics.geometric_mean(one or LIMIT for one in column) for column in columns]
    print_row(["Solved", *(sum(one is not None for one in column) for column in columns)])
    print_row([f"Geometric mean, with {LIMIT} s if unsolved", *map(cell, means)])
    print_row(["Over ours", *(f"{mean / means[0]:.2f}" for mean in means)])
    print()


def networks(folder: Path) -> None:
    print_header(
        "Milliseconds", "Ours", "Of that, the method", "LEMON's `run()`", "Ours over LEMON"
    )
    for network in sorted(folder.glob("*.min*")):
        (done,) = median_solves([SOLVER, network])
        peers = [run(BUILD / "lemon-solve", network, "dimacs", 60).report for _ in range(7)]
        if peers[0]["objective"] != done.report["objective"]:
            raise SystemExit(f"{network}: the optima differ")
        lemon = statistics.median(peer["seconds"] for peer in peers)
        whole, phases = solve_seconds(done), done.report["seconds"]
        method = whole - phases["recognise"] - phases["check"]
        times = (f"{1000 * seconds:.3g}" for seconds in (whole, method, lemon))
        print_row([network.name.split(".")[0], *times, f"{whole / lemon:.1f}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared" / "data")
    parser.add_argument("--baseline", type=Path, nargs="*", default=[], help="another bdd-gpu")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        netlib(arguments.data / "netlib", Path(scratch), arguments.baseline)
    networks(arguments.data / "dimacs")


if __name__ == "__main__":
    main()

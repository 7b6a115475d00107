"""Runs bdd-gpu beside HiGHS and OR-Tools on Netlib, and on large block-structured knapsacks."""

import argparse
import csv
import math
import statistics
import sys
import tempfile
from pathlib import Path

from measure import ROOT, bdd, print_header, print_row, run

PEERS = {"HiGHS PDLP": "pdlp", "OR-Tools PDLP": "ortools", "HiGHS simplex": "simplex"}

Attempt = tuple[float | None, float]  # The optimum, if one is claimed, and the seconds.


def ours(model: Path, limit: float, threads: int, *flags: object) -> Attempt:
    limits = ["--device", "cpu", "--time-limit", limit, "--threads", threads]
    report = bdd("solve", model, *limits, *flags).report
    objective = report["objective"] if report["status"] == "optimal" else None
    return objective, report["seconds"]["total"] - report["seconds"]["read"]


def theirs(peer: str, model: Path, limit: float, threads: int) -> Attempt:
    report = run(sys.executable, ROOT / "bench" / "lp_peers.py", peer, model, limit, threads).report
    return report["objective"], report["seconds"]


def seconds_if_right(attempt: Attempt, optimum: float) -> float | None:
    objective, seconds = attempt
    return seconds if objective and math.isclose(objective, optimum, rel_tol=1e-4) else None


def cell(seconds: float | None) -> str:
    return "unsolved" if seconds is None else f"{seconds:.4f}"


def netlib(folder: Path, scratch: Path, limit: float) -> None:
    names = ["Ours", *PEERS]
    print_header("Seconds, 1 thread", *names)
    rows = []
    with (folder / "optima.csv").open() as table:
        for problem in csv.DictReader(table):
            # The peers read what we write, so each optimum also checks the writer.
            model = scratch / "model.mps"
            bdd("convert", folder / f"{problem['name']}.mps.gz", model)
            attempts = [
                ours(model, limit, 1),
                *(theirs(p, model, limit, 1) for p in PEERS.values()),
            ]
            rows.append([seconds_if_right(one, float(problem["objective"])) for one in attempts])
            print_row([problem["name"], *map(cell, rows[-1])])
    columns = list(zip(*rows, strict=True))
    means = [statistics.geometric_mean(one or limit for one in column) for column in columns]
    both = [row for row in rows if row[0] and row[1]]
    print_row(["Solved", *(sum(one is not None for one in column) for column in columns)])
    print_row([f"Geometric mean, with {limit:g} s if unsolved", *map(cell, means)])
    print_row(["Over ours", *(f"{mean / means[0]:.2f}" for mean in means)])
    ratio = statistics.geometric_mean((row[1] or 0) / (row[0] or 1) for row in both)
    print(f"\nOn the {len(both)} that both solve, HiGHS's PDLP takes {ratio:.2f} times ours.\n")


def knapsacks(scratch: Path, sizes: list[int], limit: float, threads: int) -> None:
    print_header("Items", "Non-zeros", "One block", "Detected blocks", *PEERS, "HiGHS IPM")
    for items in sizes:
        model = scratch / "knapsack.mps"
        shape = ["--items", items, "--resources", items // 10, "--communities", items // 50]
        facts = bdd("generate", "mkp", *shape, "--outer-density", 0.02 / items, "-o", model).report
        attempts = [
            *(ours(model, limit, threads, "--partition", name) for name in ("none", "community")),
            *(theirs(peer, model, limit, threads) for peer in (*PEERS.values(), "ipm")),
        ]
        optimum = statistics.median(objective for objective, _ in attempts if objective)
        times = (cell(seconds_if_right(attempt, optimum)) for attempt in attempts)
        print_row([f"{items:,}", f"{facts['nonzeros']:,}", *times])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--netlib", type=Path, default=ROOT.parent / "shared" / "data" / "netlib")
    parser.add_argument("--items", type=int, nargs="*", default=[50_000, 250_000])
    parser.add_argument("--threads", type=int, default=2, help="for the knapsacks")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.netlib.is_dir():
            netlib(arguments.netlib, Path(scratch), 10)
        knapsacks(Path(scratch), arguments.items, 60, arguments.threads)


if __name__ == "__main__":
    main()

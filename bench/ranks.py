"""Runs bdd-gpu-mpi on this host beside bdd-gpu, with one thread for each process."""

import argparse
import csv
import json
import subprocess
import tempfile
from pathlib import Path

from large_lps import model_file
from measure import ROOT, SOLVER, Run, bdd, print_header, print_row, solve_seconds

MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader"]
MPIRUN += ["--mca", "oob_tcp_if_include", "lo"]
FLAGS = ["--device", "cpu", "--threads", "1"]
SAME = ("status", "objective", "bound", "rounds", "steps", "pivots")


def on_ranks(ranks: int, instance: Path, scratch: Path) -> Run:
    """The memory is that of the largest rank but the first."""
    timed = f'exec /usr/bin/time --format=%M --output="{scratch}/$OMPI_COMM_WORLD_RANK" "$@"'
    solve = [f"{SOLVER}-mpi", "solve", str(instance), *FLAGS, "--json", "--quiet"]
    command = [*MPIRUN, "-n", str(ranks), "sh", "-c", timed, "sh", *solve]
    report = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    kilobytes = max(int((scratch / str(rank)).read_text()) for rank in range(1, ranks))
    return Run(report, report["seconds"]["total"], kilobytes * 1024 / 1e6)


def compare(instance: Path, runs: int, scratch: Path) -> None:
    turns = [(bdd("solve", instance, *FLAGS), on_ranks(2, instance, scratch)) for _ in range(runs)]
    one, two = (sorted(each, key=solve_seconds)[runs // 2] for each in zip(*turns, strict=True))
    three, four = (on_ranks(ranks, instance, scratch) for ranks in (3, 4))
    if any(one.report[key] != done.report[key] for done in (two, three, four) for key in SAME):
        raise SystemExit(f"{instance}: the ranks' result is another")
    alone, shared = solve_seconds(one), solve_seconds(two)
    traffic = [
        f"{done.report['bytes_per_round'] / 1e3:.1f} in {done.report['messages_per_round']:.0f}"
        for done in (two, four)
    ]
    times = (f"{figure:.2f}" for figure in (alone, shared, alone / shared))
    totals = (two.report["bytes_in_all"] / 1e6, one.megabytes, four.megabytes)
    rounds = f"{one.report['rounds']:,}"
    print_row([instance.stem, rounds, *times, *traffic, *(f"{mb:.0f}" for mb in totals)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "inputs",
        nargs="*",
        default=["ssn-500", "storm-500", "dispatch", "traffic-terrassa"],
        help="instances, or names of the large LPs",
    )
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    with (arguments.shared / "cases" / "lp_expected.csv").open() as table:
        cases = {case["model"]: case for case in csv.DictReader(table)}
    print_header(
        *("Case", "Rounds", "One process, s", "Two ranks, s", "Gain"),
        *("kB in messages a round, on 2", "On 4", "MB sent in all, on 2"),
        *("MB of one process", "Of a later rank of 4"),
    )
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for given in arguments.inputs:
            instance = Path(given)
            if given in cases:
                instance = scratch / f"{given}.bin"
                bdd("convert", model_file(arguments.shared, cases[given], scratch), instance)
            compare(instance, arguments.runs, scratch)


if __name__ == "__main__":
    main()

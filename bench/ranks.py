"""Runs bdd-gpu-mpi on this host beside bdd-gpu, with one thread for each process."""

import argparse
import csv
import json
import shutil
import subprocess
import tempfile
from pathlib import Path

from large_lps import model_file
from measure import ROOT, SOLVER, Run, bdd, print_header, print_row, solve_seconds

MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader"]
MPIRUN += ["--mca", "oob_tcp_if_include", "lo"]
FLAGS = ["--device", "cpu", "--threads", "1"]
SAME = ("status", "objective", "bound", "rounds", "steps", "pivots")


def on_ranks(ranks: int, instance: Path, scratch: Path, *more: str) -> Run:
    """The memory is that of the largest rank but the first."""
    timed = f'exec /usr/bin/time --format=%M --output="{scratch}/$OMPI_COMM_WORLD_RANK" "$@"'
    solve = [f"{SOLVER}-mpi", "solve", str(instance), *FLAGS, *more, "--json", "--quiet"]
    command = [*MPIRUN, "-n", str(ranks), "sh", "-c", timed, "sh", *solve]
    report = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    kilobytes = max((int((scratch / str(k)).read_text()) for k in range(1, ranks)), default=0)
    return Run(report, report["seconds"]["total"], kilobytes * 1024 / 1e6)


def result_of(done: Run, folder: Path) -> dict[str, object]:
    """All but the times."""
    tables = {t.name: t.read_bytes() for t in folder.glob("*.csv") if t.name != "history.csv"}
    return {key: done.report[key] for key in SAME} | tables


def require_same_bits(instance: Path, scratch: Path) -> Run:
    """Returns the run on four ranks."""
    folder = scratch / instance.stem
    alone = result_of(bdd("solve", instance, *FLAGS, "--output", folder), folder)
    for ranks in (1, 2, 3, 4):
        shutil.rmtree(folder)
        done = on_ranks(ranks, instance, scratch, "--output", str(folder))
        if result_of(done, folder) != alone:
            raise SystemExit(f"{instance}: the result of {ranks} ranks is another")
    return done


def compare(instance: Path, runs: int, scratch: Path) -> None:
    turns = [(bdd("solve", instance, *FLAGS), on_ranks(2, instance, scratch)) for _ in range(runs)]
    one, two = (sorted(each, key=solve_seconds)[runs // 2] for each in zip(*turns, strict=True))
    four = require_same_bits(instance, scratch)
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

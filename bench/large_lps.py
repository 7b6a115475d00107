"""Runs bdd-gpu on large block-structured LPs, in blocks and in one, beside HiGHS and OR-Tools."""

import argparse
import csv
import gzip
import math
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from compare_lp import seconds_if_right, theirs
from measure import ROOT, Run, bdd, print_header, print_row, solve_seconds

PEERS = ("simplex", "ipm", "pdlp", "ortools")
THREADS = 2
OUR_LIMIT = 60
# A peer stops at so many times our time, or at so many seconds, and that counts as its time.
PEER_FACTOR, PEER_LIMIT = 5, 120


def model_file(shared: Path, case: dict[str, str], folder: Path) -> Path:
    path = folder / f"{case['model']}.mps"
    if path.exists():
        return path
    if case["from"] == "make_lps.py":
        maker = [sys.executable, str(shared / "make_lps.py"), str(folder), case["model"]]
        subprocess.run(maker, check=True, stdout=subprocess.DEVNULL)
    else:
        with (
            gzip.open(shared / case["from"] / f"{path.name}.gz") as packed,
            path.open("wb") as plain,
        ):
            shutil.copyfileobj(packed, plain)
    return path


def ours(model: Path, *flags: object) -> Run:
    settings = ["--device", "cpu", "--threads", THREADS, "--time-limit", OUR_LIMIT]
    return bdd("solve", model, *settings, *flags)


def cell(done: Run) -> str:
    return f"{solve_seconds(done):.2f}" if done.report["status"] == "optimal" else "unsolved"


def best_peer(model: Path, optimum: float, our_seconds: float) -> tuple[str, float]:
    """Each peer only has to beat those before it."""
    name, best = "none by", min(PEER_FACTOR * our_seconds, PEER_LIMIT)
    for peer in PEERS:
        seconds = seconds_if_right(theirs(peer, model, best, THREADS), optimum)
        if seconds is not None and seconds < best:
            name, best = peer, seconds
    return name, best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", help="all, if none is named")
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared")
    parser.add_argument("--models-in", type=Path, help="keeps the MPS files from run to run")
    parser.add_argument("--no-peers", action="store_true")
    arguments = parser.parse_args()
    with (arguments.shared / "cases" / "lp_expected.csv").open() as table:
        cases = list(csv.DictReader(table))
    print_header(
        *("Seconds", "Non-zeros", "Blocks", "Steps", "Ours", "In one block", "Best peer"),
        *("Over ours", "Reading", "Detection", "Bytes a non-zero"),
    )
    ratios = []
    with tempfile.TemporaryDirectory() as scratch:
        for case in cases:
            if arguments.models and case["model"] not in arguments.models:
                continue
            model = model_file(arguments.shared, case, arguments.models_in or Path(scratch))
            result = Path(scratch) / "result"
            done, whole = ours(model, "--output", result), ours(model, "--partition", "none")
            if not bdd("verify", model, result).report["valid"]:
                raise SystemExit(f"{model}: the result does not pass verify")
            report, peer, ratio = done.report, "", ""
            if case["objective"] and report["status"] == "optimal":
                optimum = float(case["objective"])
                if not math.isclose(report["objective"], optimum, rel_tol=1e-5):
                    raise SystemExit(f"{model}: the optimum is {optimum}")
                if not arguments.no_peers:
                    name, seconds = best_peer(model, optimum, solve_seconds(done))
                    ratios.append(seconds / solve_seconds(done))
                    peer, ratio = f"{name} {seconds:.2f}", f"{ratios[-1]:.1f}"
            entries = bdd("info", model).report["nonzeros"]
            phases = (f"{report['seconds'][phase]:.2f}" for phase in ("read", "partition"))
            sizes = (f"{count:,}" for count in (entries, report["blocks"], report["steps"]))
            memory = round(1e6 * done.megabytes / entries)
            print_row(
                [case["model"], *sizes, cell(done), cell(whole), peer, ratio, *phases, memory]
            )
    if ratios:
        print(
            f"\nThe best peer takes {statistics.geometric_mean(ratios):.1f} times as long, or more."
        )


if __name__ == "__main__":
    main()

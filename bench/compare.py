"""Runs bdd-gpu beside LEMON's network simplex, and prints time, memory and their ratios."""

import argparse
import math
import statistics
import tempfile
from pathlib import Path

from measure import BUILD, ROOT, Run, bdd, import_cases, print_header, print_row, run


def median_run(runs: list[Run]) -> Run:
    return sorted(runs, key=lambda one: one.seconds)[len(runs) // 2]


def compare(name: str, instance: Path, threads: int, repeats: int) -> tuple[float, float]:
    """Prints a row, and returns the speed ratios without and with stored arcs."""
    stored = instance.with_name("stored.bin")
    arcs = bdd("convert", instance, stored, "--store-arcs").report["arcs"]
    peer_runs, plain_runs, stored_runs = [], [], []
    # Taking turns spreads the machine's slow spells over all three.
    for form in ("balanced", "inequality"):
        peer = run(BUILD / "lemon-solve", stored, form)
        peer_runs.append(Run(peer.report, peer.report["seconds"], peer.megabytes))
        for _ in range(repeats):
            plain_runs.append(bdd("solve", instance, "--device", "cpu", "--threads", threads))
            stored_runs.append(bdd("solve", stored, "--device", "cpu", "--threads", threads))
    lemon = min(peer_runs, key=lambda one: one.seconds)
    cells = [name, f"{arcs / 1e6:.2f}", f"{lemon.seconds:.3f}", f"{lemon.megabytes:.0f}"]
    ratios = []
    for ours in (median_run(plain_runs), median_run(stored_runs)):
        if ours.report["status"] != "optimal" or not math.isclose(
            ours.report["objective"], lemon.report["objective"], rel_tol=1e-8
        ):
            raise SystemExit(f"{name}: {ours.report} disagrees with LEMON's {lemon.report}")
        ratios.append(lemon.seconds / ours.seconds)
        cells += [f"{ours.seconds:.3f}", f"{ours.megabytes:.0f}", f"{ratios[-1]:.1f}"]
    print_row(cells)
    return ratios[0], ratios[1]


def count_pivots(instances: dict[str, Path]) -> None:
    print_header("Case", "Blocks", "Steps", "Pivots", "Pivots with no rounds")
    for name, instance in instances.items():
        warm = bdd("solve", instance).report
        cold = bdd("solve", instance, "--finish-after", 0).report
        print_row([name, warm["blocks"], warm["steps"], warm["pivots"], cold["pivots"]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="the cases to run (default: all)")
    parser.add_argument("--cases", type=Path, default=ROOT.parent / "shared" / "cases")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--repeats", type=int, default=3, help="our runs for each of LEMON's")
    parser.add_argument("--pivots", action="store_true", help="count our pivots instead")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        instances = {"california": Path(scratch) / "california.bin"}
        bdd("generate", "california", "--output", instances["california"])
        if arguments.cases.is_dir():
            instances |= import_cases(arguments.cases, Path(scratch))
        instances = {name: instances[name] for name in arguments.names or instances}
        if arguments.pivots:
            count_pivots(instances)
            return
        print_header(
            *("Case", "M arcs", "LEMON s", "MB", "Ours s", "MB", "Ratio"),
            *("Stored arcs s", "MB", "Ratio"),
        )
        ratios = [
            compare(name, instance, arguments.threads, arguments.repeats)
            for name, instance in instances.items()
        ]
    plain, stored = (statistics.geometric_mean(column) for column in zip(*ratios, strict=True))
    print(f"\nGeometric mean of the ratios: {plain:.1f}, and {stored:.1f} with stored arcs.")


if __name__ == "__main__":
    main()

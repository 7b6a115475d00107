"""Runs bdd-gpu beside every strong peer on transportation problems, and prints time and memory."""

import argparse
import math
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import flow_peers
from families import FAMILIES, write_family
from measure import (
    BUILD,
    ROOT,
    SOLVER,
    Run,
    attempt,
    bdd,
    import_cases,
    median_solves,
    print_header,
    print_row,
    solve_seconds,
)

PEERS = ["LEMON", *flow_peers.PEERS]
MAX_STORED_ARCS = 10**8  # The peers need about 100 bytes for each.
PHASES = ("read", "prepare", "partition", "pricing", "steps", "finish", "check")


def instances(
    names: list[str], cases: Path, scratch: Path, seed: int
) -> Iterator[tuple[str, Path]]:
    shared = import_cases(cases, scratch) if cases.is_dir() else {}
    for name in names or ["california", *shared, *FAMILIES]:
        path = shared.get(name, scratch / "generated.bin")
        if name in FAMILIES:
            write_family(name, path, seed)
        elif name not in shared:
            bdd("generate", name, "--seed", seed, "--output", path)
        yield name, path


def run_peers(stored: Path, given: argparse.Namespace) -> dict[str, Run | str]:
    """LEMON goes first. The others get a little over the best time so far."""
    results: dict[str, Run | str] = {}
    limit = given.limit
    for peer in given.peers:
        commands: list[tuple[object, ...]] = [
            (sys.executable, ROOT / "bench" / "flow_peers.py", peer, stored, limit, given.threads)
        ]
        if peer == "LEMON":
            commands = [
                (BUILD / "lemon-solve", stored, form, limit) for form in ("balanced", "inequality")
            ]
        runs = [done for command in commands if (done := attempt(*command))]
        results[peer] = (
            min(runs, key=lambda one: one.report["seconds"]) if runs else f">{limit:.2g}"
        )
        limit = min([limit, *(max(1, 1.1 * one.report["seconds"]) for one in runs)])
    return results


def compare(name: str, instance: Path, given: argparse.Namespace) -> None:
    arcs = bdd("info", instance).report["arcs"]
    if arcs > MAX_STORED_ARCS:
        (alone,) = median_solves((SOLVER, instance, "--threads", given.threads))
        no_room = ["too large"] * len(given.peers)
        print_row([name, f"{arcs / 1e6:.2f}", *no_room, f"{solve_seconds(alone):.3f}"])
        return
    stored = instance.with_name("stored.bin")
    bdd("convert", instance, stored, "--store-arcs")
    peers = run_peers(stored, given)
    ours, from_table = median_solves(
        *((SOLVER, path, "--threads", given.threads) for path in (instance, stored))
    )
    finished = {peer: one for peer, one in peers.items() if isinstance(one, Run)}
    for peer, one in finished.items():
        tolerance = 1e-4 if "PDLP" in peer else 1e-7
        if not math.isclose(ours.report["objective"], one.report["objective"], rel_tol=tolerance):
            raise SystemExit(
                f"{name}: {ours.report['objective']} disagrees with {peer}'s {one.report}"
            )
    times = (
        one if isinstance(one, str) else f"{one.report['seconds']:.3f}" for one in peers.values()
    )
    fastest = min((one.report["seconds"] for one in finished.values()), default=given.limit)
    solve = solve_seconds(ours)
    lemon = finished.get("LEMON")
    print_row(
        [
            *(name, f"{arcs / 1e6:.2f}", *times, f"{solve:.3f}"),
            ("" if finished else ">") + f"{fastest / solve:.1f}",
            *(f"{ours.seconds:.3f}", f"{from_table.seconds:.3f}"),
            f"{lemon.report['seconds'] / ours.seconds:.1f}" if lemon else "",
            *(f"{one.megabytes:.0f}" if one else "" for one in (ours, from_table, lemon)),
        ]
    )


def profile(name: str, instance: Path, given: argparse.Namespace) -> None:
    many, one = median_solves(
        *((SOLVER, instance, "--threads", count) for count in (given.threads, 1))
    )
    phases = many.report["seconds"]
    cold = bdd("solve", instance, "--device", "cpu", "--finish-after", 0).report
    times = (f"{1e3 * phases.get(phase, 0):.0f}" for phase in PHASES)
    counts = (
        f"{count:,}" for count in (many.report["steps"], many.report["pivots"], cold["pivots"])
    )
    print_row([name, *times, f"{one.seconds / many.seconds:.2f}", *counts])


def against_baseline(name: str, instance: Path, given: argparse.Namespace) -> None:
    commands = (
        (program, instance, "--threads", given.threads) for program in (given.baseline, SOLVER)
    )
    theirs, ours = (solve_seconds(one) for one in median_solves(*commands, runs=given.runs))
    print_row([name, f"{theirs:.3f}", f"{ours:.3f}", f"{theirs / ours:.2f}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="cases, families or generators (default: all)")
    parser.add_argument("--cases", type=Path, default=ROOT.parent / "shared" / "cases")
    parser.add_argument("--peers", nargs="+", choices=PEERS, default=PEERS)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--limit", type=float, default=30, help="seconds for a peer's solve")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--phases", action="store_true", help="show where our time goes instead")
    parser.add_argument("--baseline", type=Path, help="compare with this bdd-gpu instead")
    parser.add_argument("--runs", type=int, default=7, help="of each, with --baseline")
    given = parser.parse_args()
    measure = against_baseline if given.baseline else profile if given.phases else compare
    if given.baseline:
        print_header("Solve, s", "Baseline", "Ours", "Baseline over ours")
    elif given.phases:
        print_header("ms", *PHASES, "1 thread over all", "Steps", "Pivots", "With no rounds")
    else:
        print_header(
            *("Case", "M arcs", *given.peers, "Our solve", "Fastest over ours"),
            *(
                "Our process",
                "With stored arcs",
                "LEMON over process",
                "MB",
                "Stored MB",
                "LEMON MB",
            ),
        )
    with tempfile.TemporaryDirectory() as scratch:
        for name, instance in instances(given.names, given.cases, Path(scratch), given.seed):
            measure(name, instance, given)


if __name__ == "__main__":
    main()

"""Times the national maps beside LEMON, and warm starts beside cold ones."""

import argparse
import csv
import math
import random
import tempfile
from pathlib import Path

from measure import (
    BUILD,
    ROOT,
    SOLVER,
    bdd,
    import_cases,
    median_solves,
    print_header,
    print_row,
    run,
    solve_seconds,
)

# The part of the suppliers that changes, and by how much.
CHANGES = ((0.01, 0.1), (0.1, 0.5))
DIRECTIONS = {"rise": (1,), "fall": (-1,), "both": (1, -1)}


def lemon_seconds(instance: Path, optimum: float) -> float:
    """With inequalities, which is about nine times as fast on these maps as with slack arcs."""
    stored = instance.with_name("stored.bin")
    bdd("convert", instance, stored, "--store-arcs")
    report = run(BUILD / "lemon-solve", stored, "inequality", 600).report
    if not math.isclose(report["objective"], optimum, rel_tol=1e-9):
        raise SystemExit(f"LEMON finds {report['objective']}, and not {optimum}")
    return float(report["seconds"])


def time_case(case: dict[str, str], scratch: Path, given: argparse.Namespace) -> None:
    words = [
        given.shared / word if word.startswith("data/") else word
        for word in case["arguments"].split()
    ]
    instance, folder = scratch / "national.bin", scratch / "result"
    bdd("import", *(word for word in words if word != "--serve-max"), "--output", instance)
    task = (
        instance,
        "--threads",
        given.threads,
        *(word for word in words if word == "--serve-max"),
    )

    (ours,) = median_solves((SOLVER, *task))
    optimum = float(case["objective"])
    if not math.isclose(ours.report["objective"], optimum, rel_tol=1e-9):
        raise SystemExit(f"{case['case']}: {ours.report['objective']} is not {optimum}")
    written = bdd("solve", *task, "--device", "cpu", "--output", folder)
    if not bdd("verify", instance, folder).report["valid"]:
        raise SystemExit(f"{case['case']} does not pass verify")
    reported = bdd("solve", *task, "--device", "cpu", "--output", folder, "--report")

    others = [
        lemon_seconds(instance, optimum) if case["source"] == "LEMON" else None,
        solve_seconds(median_solves((given.baseline, *task), runs=1)[0])
        if given.baseline
        else None,
    ]
    # Again, so that our runs lie on both sides of the long ones.
    (later,) = median_solves((SOLVER, *task))
    solve = (solve_seconds(ours) + solve_seconds(later)) / 2
    print_row(
        [
            *(case["case"], f"{solve:.2f}", f"{ours.megabytes:.0f}"),
            *(f"{seconds:.1f} ({seconds / solve:.1f} x)" if seconds else "" for seconds in others),
            *(f"{one.seconds:.2f}" for one in (ours, written, reported)),
        ]
    )


def time_warm_starts(scratch: Path, given: argparse.Namespace) -> None:
    base, tables, earlier = (
        import_cases(given.shared / "cases", scratch)["ca-tight"],
        given.shared / "cases" / "ca-tight",
        scratch / "earlier",
    )
    terms = bdd("solve", base, "--output", earlier).report
    radius = bdd("info", base).report["radius"]
    for part, change in CHANGES:
        for direction, signs in DIRECTIONS.items():
            with (tables / "supply.csv").open(newline="") as table:
                rows = list(csv.DictReader(table))
            draw = random.Random(1)
            for row in draw.sample(rows, round(part * len(rows))):
                row["capacity"] = repr(float(row["capacity"]) * (1 + change * draw.choice(signs)))
            with (scratch / "supply.csv").open("w", newline="") as table:
                writer = csv.DictWriter(table, list(rows[0]))
                writer.writeheader()
                writer.writerows(rows)
            command = (
                *(SOLVER, "--demand", tables / "demand.csv", "--supply", scratch / "supply.csv"),
                *(
                    "--radius",
                    radius,
                    "--unmet-cost",
                    terms["unmet_cost"],
                    "--threads",
                    given.threads,
                ),
            )
            cold, warm = (
                solve_seconds(one)
                for one in median_solves(command, (*command, "--warm-start", earlier))
            )
            print_row(
                [
                    f"{part:.0%} by {change:.0%}, {direction}",
                    f"{cold:.2f}",
                    f"{warm:.2f}",
                    f"{cold / warm:.1f}",
                ]
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="national cases, or warm (default: all)")
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--baseline", type=Path, help="another bdd-gpu to compare with")
    given = parser.parse_args()
    with (given.shared / "cases" / "national.csv").open(newline="") as table:
        cases = [
            case for case in csv.DictReader(table) if not given.names or case["case"] in given.names
        ]
    with tempfile.TemporaryDirectory() as scratch:
        if cases:
            print_header(
                "Seconds",
                "Solve",
                "MB",
                "LEMON",
                "Baseline",
                "Process",
                "With --output",
                "With --report",
            )
        for case in cases:
            time_case(case, Path(scratch), given)
        if not given.names or "warm" in given.names:
            print_header("ca-tight's capacities", "Cold", "Warm", "Cold over warm")
            time_warm_starts(Path(scratch), given)


if __name__ == "__main__":
    main()

"""Times each rule beside the plain solve, all of them beside LEMON, and routing beside SciPy."""

import argparse
import math
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.sparse
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from measure import (
    ROOT,
    SOLVER,
    attempt,
    bdd,
    median_solves,
    print_header,
    print_row,
    solve_seconds,
)

RADIUS, UNMET_COST, ROAD_RADIUS = 20, 100, 15


def write_rules(case: Path, folder: Path) -> dict[str, list[object]]:
    """Draws rules for a case, and returns the flags of each."""
    random = np.random.default_rng(1)
    demand, supply = (
        pd.read_csv(case / f"{s}.csv", dtype={"id": str}) for s in ("demand", "supply")
    )
    places = [np.c_[t["lat"], t["lon"] * np.cos(np.radians(t["lat"]))] for t in (demand, supply)]
    # Only a supplier with ample demand close by gets a least load, so that all can be filled.
    nearby = KDTree(places[0]).query_ball_point(places[1], 0.1, return_length=True)
    rivals = KDTree(places[1]).query_ball_point(places[1], 0.1, return_length=True)
    supply["least"] = supply["capacity"] // 4 * ((nearby > 20) & (2 * nearby > rivals))
    supply["room"] = supply["capacity"] // 5
    supply["room_cost"] = random.uniform(0.5, 5, len(supply)).round(2)
    demand["payer"] = np.where(random.random(len(demand)) < 0.3, "public", "private")
    limits = pd.DataFrame({"supply_id": supply["id"], "group": "public"})
    limits["limit"] = (supply["capacity"] * random.uniform(0, 0.6, len(supply))).round()
    sites = np.flatnonzero(random.random(len(demand)) < 0.2)
    nearest = np.asarray(KDTree(places[1]).query(places[0][sites])[1])
    forbid = {"origin": demand["id"].to_numpy()[sites], "dest": supply["id"].to_numpy()[nearest]}
    tables = {"demand": demand, "supply": supply, "forbid": pd.DataFrame(forbid)}
    for name, table in {**tables, "limits": limits.sample(frac=0.7, random_state=1)}.items():
        table.to_csv(folder / f"{name}.csv", index=False)

    extra, budget = (
        "extra=room,extra_cost=room_cost",
        ["--extra-budget", supply["room"].sum() // 100],
    )
    groups = ["--demand-columns", "group=payer", "--group-limits", folder / "limits.csv"]
    forbidden = ["--forbid", folder / "forbid.csv"]
    return {
        "None": [],
        "Least loads": ["--supply-columns", "minimum=least"],
        "Extra capacity": ["--supply-columns", extra],
        "With a budget": ["--supply-columns", extra, *budget],
        "Group limits": groups,
        "Forbidden pairs": forbidden,
        "All": ["--supply-columns", f"minimum=least,{extra}", *budget, *groups, *forbidden],
    }


def compare_rules(case: Path, folder: Path, with_lemon: bool) -> None:
    tables = ["--demand", folder / "demand.csv", "--supply", folder / "supply.csv"]
    terms = ["--radius", RADIUS, "--unmet-cost", UNMET_COST]
    instances = {}
    for number, (name, flags) in enumerate(write_rules(case, folder).items()):
        instances[name] = folder / f"{number}.bin"
        bdd("import", *tables, *terms, *flags, "--output", instances[name])
    runs = median_solves(*([SOLVER, path, "--threads", 2] for path in instances.values()), runs=5)
    print_header("Rules", "Objective", "Pivots", "Seconds", "Over none")
    for name, done in zip(instances, runs, strict=True):
        seconds, report = solve_seconds(done), done.report
        counts = (f"{report[key]:,.0f}" for key in ("objective", "pivots"))
        print_row([name, *counts, f"{seconds:.2f}", f"{seconds / solve_seconds(runs[0]):.1f}"])
    if not with_lemon:
        return
    ours = solve_seconds(runs[-1])
    lemon = attempt(SOLVER.with_name("lemon-solve"), instances["All"], "balanced", 120)
    if lemon and not math.isclose(lemon.report["objective"], runs[-1].report["objective"]):
        raise SystemExit(f"LEMON's optimum is {lemon.report['objective']}")
    seconds = lemon.report["seconds"] if lemon else 120
    print(f"\nLEMON takes {'' if lemon else 'over '}{seconds:.1f} s on all: {seconds / ours:.0f} x")


def compare_routing(case: Path) -> None:
    links, supply = pd.read_csv(case / "links.csv"), pd.read_csv(case / "supply.csv")
    links = links.groupby(["to", "from"], as_index=False).min()
    size = int(links[["to", "from"]].to_numpy().max()) + 1
    graph = scipy.sparse.csr_array((links["minutes"], (links["to"], links["from"])), (size, size))
    flags = [f"--{side}={case / side}.csv" for side in ("demand", "supply")]
    flags += [f"--roads={case / 'links.csv'}", f"--radius={ROAD_RADIUS}", "--unmet-cost=60"]
    runs, theirs = [], []
    for _ in range(5):
        runs.append(bdd("solve", *flags, "--device", "cpu", "--threads", 2))
        start = time.perf_counter()
        dijkstra(graph, indices=supply["node"].to_numpy(), limit=ROAD_RADIUS)
        theirs.append(time.perf_counter() - start)
    done = sorted(runs, key=lambda one: one.seconds)[2]
    print()
    print_header("Seconds", "Objective", "Reading and routing", "Process", "MB", "SciPy's Dijkstra")
    figures = (done.report["seconds"]["read"], done.seconds, done.megabytes, sorted(theirs)[2])
    print_row([case.name, f"{done.report['objective']:,.2f}", *(f"{x:.3g}" for x in figures)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=Path, default=ROOT.parent / "shared/cases")
    parser.add_argument("--keep-in", type=Path, help="a folder for the instances")
    parser.add_argument("--no-lemon", action="store_true")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep_in or Path(scratch)
        compare_rules(arguments.cases / "ca-clustered", folder, not arguments.no_lemon)
    compare_routing(arguments.cases / "sydney-roads")


if __name__ == "__main__":
    main()

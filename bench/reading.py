"""Times the reading of large cost tables against pandas' read_csv."""

import statistics
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from measure import bdd, print_header, print_row

SITES, SUPPLIERS, ARCS_A_SITE = 100_000, 2_000, 100
RUNS = 3


def draw(folder: Path, text_ids: bool) -> pd.DataFrame:
    """Writes the site tables, and returns the costs in the order of their origins."""
    random = np.random.default_rng(1)
    sites = pd.Series(130_000_000_000 + 7 * np.arange(SITES))
    suppliers = pd.Series(np.arange(SUPPLIERS))
    if text_ids:
        sites, suppliers = "E" + sites.astype(str), "clinic " + suppliers.astype(str)
    pd.DataFrame({"id": sites, "demand": 1}).to_csv(folder / "demand.csv", index=False)
    pd.DataFrame({"id": suppliers, "capacity": 60}).to_csv(folder / "supply.csv", index=False)
    near = (random.integers(SUPPLIERS, size=(SITES, 1)) + np.arange(ARCS_A_SITE)) % SUPPLIERS
    return pd.DataFrame(
        {
            "from_id": sites.to_numpy().repeat(ARCS_A_SITE),
            "to_id": suppliers.to_numpy()[near.ravel()],
            "travel_time": random.uniform(1, 90, near.size).round(2),
        }
    )


def compare(name: str, folder: Path, costs: pd.DataFrame) -> None:
    costs.to_csv(folder / "costs.csv", index=False)
    tables = [f"--{part}={folder / part}.csv" for part in ("demand", "supply", "costs")]
    ours, alone, peer = [], [], []
    for _ in range(RUNS):
        run = bdd("info", *tables)
        if run.report["arcs"] != len(costs):
            raise SystemExit(f"{name}: some arcs were lost")
        ours.append(run.seconds)
        alone.append(bdd("info", *tables, "--threads", 1).seconds)
        start = time.perf_counter()
        pd.read_csv(folder / "costs.csv")
        peer.append(time.perf_counter() - start)
    times = [statistics.median(seconds) for seconds in (peer, ours, alone)]
    print_row([name, *(f"{seconds:.2f}" for seconds in times), f"{times[0] / times[1]:.1f}"])


def main() -> None:
    print_header("10 million rows, s", "pandas", "Ours", "On 1 thread", "pandas over ours")
    with tempfile.TemporaryDirectory() as scratch:
        for ids, text_ids in (("Numbers", False), ("Text", True)):
            costs = draw(Path(scratch), text_ids)
            compare(f"{ids} as ids, by origin", Path(scratch), costs)
            compare(f"{ids} as ids, shuffled", Path(scratch), costs.sample(frac=1, random_state=1))


if __name__ == "__main__":
    main()

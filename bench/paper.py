"""Reruns the experiments of Zheng et al. on our generators, as Markdown tables and PNG plots."""

import argparse
import tempfile
from pathlib import Path

from measure import ROOT
from paper_knapsack import KnapsackStudy
from paper_transport import TransportStudy


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="such as table1 or figure4 (default: all)")
    parser.add_argument("--plots", type=Path, default=ROOT / "docs" / "figures")
    parser.add_argument("--step-scale", type=float, default=0.01, help="c, for transportation")
    parser.add_argument("--round-limit", type=int, default=20_000, help="for transportation")
    parser.add_argument("--instances", type=int, default=3, help="knapsacks a row (paper: 10)")
    parser.add_argument("--draws", type=int, default=3, help="random partitions each (paper: 30)")
    arguments = parser.parse_args()
    arguments.plots.mkdir(parents=True, exist_ok=True)

    with tempfile.TemporaryDirectory() as scratch:
        transport = TransportStudy(
            Path(scratch), arguments.plots, arguments.step_scale, arguments.round_limit
        )
        knapsack = KnapsackStudy(Path(scratch), arguments.instances, arguments.draws)
        experiments = transport.experiments() | knapsack.experiments()
        for name in arguments.names or experiments:
            if name not in experiments:
                parser.error(f"{name} is not one of {', '.join(experiments)}")
            print(f"\n{name}\n")
            experiments[name]()


if __name__ == "__main__":
    main()

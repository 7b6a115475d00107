"""The paper's appendix: Tables 5 to 7."""

import statistics
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import bdd, print_header, print_row

Shape = tuple[int, int, int, float]  # Items, resources, communities and the density between them.


@dataclass
class KnapsackStudy:
    scratch: Path
    instances: int
    random_partitions: int

    def experiments(self) -> dict[str, Callable[[], None]]:
        sizes = [(100 * k, 50 * k, n * k, 0.005) for k in (1, 2, 3, 4) for n in (2, 3, 4, 5)]
        densities = (0.001, 0.003, 0.005)
        return {
            "table5": lambda: self.tabulate(sizes),
            "table6": lambda: self.tabulate([(200, 100, 10, outer) for outer in densities]),
            "table7": lambda: self.tabulate([(300, 150, 15, outer) for outer in densities]),
        }

    def tabulate(self, shapes: list[Shape]) -> None:
        print_header(
            *("Items, resources, communities", "Outer density", "Community gap, %", "Rounds"),
            *("Random gap, %", "Rounds", "Worst proximal gap", "ms"),
        )
        for shape in shapes:
            community, random, proximal = [], [], []
            for seed in range(self.instances):
                model = self.generate(shape, seed)
                proximal.append(bdd("solve", model, "--threads", 1).report)
                optimum = proximal[-1]["objective"]
                community.append(climb(model, optimum, "community"))
                for draw in range(self.random_partitions):
                    random.append(
                        climb(model, optimum, "random", "--blocks", shape[2], "--seed", draw)
                    )
            cells = [", ".join(map(str, shape[:3])), str(shape[3])]
            for runs in (community, random):
                cells.append(f"{100 * statistics.mean(run['recent_gap'] for run in runs):.1f}")
                cells.append(f"{statistics.mean(run['rounds'] for run in runs):.0f}")
            cells.append(f"{max(run['gap'] for run in proximal):.0e}")
            cells.append(
                f"{1e3 * statistics.mean(run['seconds']['total'] for run in proximal):.0f}"
            )
            print_row(cells)

    def generate(self, shape: Shape, seed: int) -> Path:
        items, resources, communities, outer = shape
        model = self.scratch / "knapsack.bin"
        bdd(
            *("generate", "mkp", "--items", items, "--resources", resources, "--seed", seed),
            *("--communities", communities, "--outer-density", outer, "--output", model),
        )
        return model


def climb(model: Path, optimum: float, *partition: object) -> dict[str, Any]:
    """The appendix's step of 100 / t, and its stopping rule."""
    return bdd(
        *("solve", model, "--method", "subgradient", "--partition", *partition, "--threads", 1),
        *("--step-scale", 100, "--gap", 0, "--block-tolerance", 0.001),
        *("--reference-objective", optimum, "--stall-rounds", 20, "--round-limit", 5000),
    ).report

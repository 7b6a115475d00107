"""Section 5.1 of the paper: Tables 1 to 4 and Figures 2 to 5."""

import csv
import os
import statistics
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from measure import bdd, print_header, print_row, read_column

SIZES = (500, 1000, 1500)
PARTITIONS = ("singletons", "districts", "kmeans", "greedy")


@dataclass(frozen=True)
class Instance:
    folder: Path
    optimum: float
    arcs: int


@dataclass
class Climb:
    report: dict[str, Any]
    gaps: list[float]  # In percent, by round.

    @property
    def rounds(self) -> str:
        return (
            "" if self.report["status"] == "gap_reached" else ">"
        ) + f"{self.report['rounds']:,}"

    @property
    def block_seconds(self) -> float:
        return float(self.report["seconds"]["blocks"])

    @property
    def milliseconds_a_round(self) -> float:
        return 1e3 * self.block_seconds / int(self.report["rounds"])


@cache
def generate(scratch: Path, state: str, *flags: object) -> Instance:
    folder = scratch / "_".join(str(word).strip("-") for word in (state, *flags))
    arcs = bdd("generate", state, *flags, "--output", folder).report["arcs"]
    write_districts(folder)
    return Instance(folder, bdd("solve", folder).report["objective"], arcs)


def write_districts(folder: Path) -> None:
    """A 5 x 2 grid stands in for the ten health districts."""
    demand = folder / "demand.csv"

    def bands(column: str, count: int) -> list[int]:
        values = read_column(demand, column)
        low, high = min(values), max(values)
        return [min(int(count * (value - low) / (high - low)), count - 1) for value in values]

    with demand.open() as sites, (folder / "districts.csv").open("w") as blocks:
        print("id,block", file=blocks)
        for site, row, column in zip(
            csv.DictReader(sites), bands("lat", 5), bands("lon", 2), strict=True
        ):
            print(f"{site['id']},{2 * row + column}", file=blocks)


def partition_flags(instance: Instance, name: str) -> list[object]:
    if name == "districts":
        return ["--partition", instance.folder / "districts.csv"]
    return ["--partition", name, *(["--blocks", 6] if name == "kmeans" else [])]


@dataclass
class TransportStudy:
    scratch: Path
    plots: Path
    step_scale: float
    round_limit: int

    def experiments(self) -> dict[str, Callable[[], None]]:
        return {
            "table1": self.detection,
            "table2": self.block_counts,
            "table3": self.rounds_to_five_percent,
            "table4": self.california,
            "figure2": self.convergence,
            "figure3": self.connectivity,
            "figure4": self.granularity,
            "figure5": self.cores,
        }

    def georgia(self, sites: int, suppliers: int, radius: int = 20, seed: int = 1) -> Instance:
        return generate(
            *(self.scratch, "georgia", "--demand-sites", sites, "--supply-sites", suppliers),
            *("--radius", radius, "--seed", seed),
        )

    def climb(
        self, instance: Instance, *flags: object, gap: float = 0.05, rounds: int = 0
    ) -> Climb:
        output = self.scratch / "result"
        report = bdd(
            *("solve", instance.folder, "--method", "subgradient", *flags, "--output", output),
            *("--step-scale", self.step_scale, "--round-limit", rounds or self.round_limit),
            *("--reference-objective", instance.optimum, "--gap", gap),
        ).report
        bounds = read_column(output / "history.csv", "bound")[: report["rounds"]]
        return Climb(report, [100 * (1 - bound / instance.optimum) for bound in bounds])

    def detection(self) -> None:
        print_header("Sites", "Arcs", "Partition", "s", "Blocks", "40 or more", "3 or fewer")
        for size in SIZES:
            instance = self.georgia(size, size)
            for name in ("greedy", "community", "kke"):
                found = bdd("partition", instance.folder, "--partition", name).report
                sizes = found["sizes"]
                counts = [len(sizes), sum(n >= 40 for n in sizes), sum(n <= 3 for n in sizes)]
                print_row([size, f"{instance.arcs:,}", name, f"{found['seconds']:.2f}", *counts])

    def block_counts(self) -> None:
        print_header("Blocks, border rows", *map(str, SIZES))
        for name in PARTITIONS:
            found = [
                bdd("partition", instance.folder, *partition_flags(instance, name)).report
                for instance in map(self.georgia, SIZES, SIZES)
            ]
            print_row([name, *(f"{one['blocks']}, {one['border_rows']}" for one in found)])

    def rounds_to_five_percent(self) -> None:
        print_header("Sites", "Partition", "Rounds", "s, 1 thread", "s, all threads")
        for size in SIZES:
            instance = self.georgia(size, size)
            for name in PARTITIONS:
                flags = partition_flags(instance, name)
                runs = self.climb(instance, *flags, "--threads", 1), self.climb(instance, *flags)
                print_row([size, name, runs[0].rounds, *(f"{r.block_seconds:.2f}" for r in runs)])

    def california(self) -> None:
        instance = generate(self.scratch, "california")
        print_header("Largest block", "Blocks", "Rounds to 30%", "ms a round", "1 thread")
        for largest in (100, 200, 500, 1000):
            flags = ["--partition", "regions", "--max-block-size", largest]
            run = self.climb(instance, *flags, gap=0.3)
            timed = [*flags, "--block-tolerance", 0.03]
            times = (
                self.climb(instance, *timed, *threads, gap=0, rounds=20).milliseconds_a_round
                for threads in ((), ("--threads", 1))
            )
            print_row([largest, run.report["blocks"], run.rounds, *(f"{ms:.0f}" for ms in times)])

    def plot_gaps(self, name: str, panels: dict[str, Instance], gap: float, rounds: int) -> None:
        figure = Figure(figsize=(2 + 3 * len(panels), 3.2), layout="constrained")
        print_header("Last gap, %", *PARTITIONS)
        for number, (title, instance) in enumerate(panels.items(), 1):
            axes = figure.add_subplot(1, len(panels), number)
            last = []
            for partition in PARTITIONS:
                flags = [*partition_flags(instance, partition), "--block-tolerance", 0.005]
                gaps = self.climb(instance, *flags, gap=gap, rounds=rounds).gaps
                axes.loglog(range(1, len(gaps) + 1), gaps, label=partition)
                last.append(f"{gaps[-1]:.1f}")
            axes.set(title=title, xlabel="round", ylabel="gap, %")
            print_row([title, *last])
        figure.axes[0].legend()
        figure.savefig(self.plots / f"{name}.png", dpi=80)

    def convergence(self) -> None:
        self.plot_gaps("figure2", {"1000 x 1000": self.georgia(1000, 1000)}, 0.05, self.round_limit)

    def connectivity(self) -> None:
        panels = {f"{miles} miles": self.georgia(1500, 500, miles) for miles in (20, 25, 30)}
        self.plot_gaps("figure3", panels, 0, 2500)

    def granularity(self) -> None:
        counts = (1, 2, 3, 4, 6, 9, 14, 20, 40)
        instance = self.georgia(500, 500)
        runs = [self.climb(instance, "--partition", "kmeans", "--blocks", k) for k in counts]
        print_header("Blocks", *map(str, counts))
        print_row(["Rounds", *(run.rounds for run in runs)])
        figure = Figure(figsize=(8, 3), layout="constrained")
        for number, (label, values) in enumerate(
            {
                "rounds to 5%": [run.report["rounds"] for run in runs],
                "ms a round": [run.milliseconds_a_round for run in runs],
            }.items(),
            1,
        ):
            axes = figure.add_subplot(1, 2, number, xlabel="k-means blocks", ylabel=label)
            axes.semilogy(counts, values, marker="o")
        figure.savefig(self.plots / "figure4.png", dpi=80)

    def cores(self) -> None:
        threads = [n for n in (1, 2, 4, 8, 16) if n <= len(os.sched_getaffinity(0))]
        figure = Figure(figsize=(5, 3), layout="constrained")
        axes = figure.add_subplot(xlabel="threads", ylabel="ms a round", xticks=threads)
        times = []
        for seed in range(1, 9):
            instance = self.georgia(1000, 1000, 30, seed)
            flags = ["--partition", "singletons", "--threads"]
            runs = [self.climb(instance, *flags, n, gap=0.15, rounds=2000) for n in threads]
            times.append([run.milliseconds_a_round for run in runs])
            axes.plot(threads, times[-1], marker="o")
        axes.set_ylim(bottom=0)
        print_header("Threads", *map(str, threads))
        means = (statistics.mean(column) for column in zip(*times, strict=True))
        print_row(["ms a round", *(f"{mean:.2f}" for mean in means)])
        figure.savefig(self.plots / "figure5.png", dpi=80)

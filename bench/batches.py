"""Times batches beside a loop of single solves, on 2 threads."""

import argparse
import tempfile
from pathlib import Path

from measure import ROOT, bdd, import_cases, print_header, print_row

THREADS = ["--device", "cpu", "--threads", 2]


def loop_seconds(instances: list[Path]) -> float:
    return sum(bdd("solve", instance, *THREADS).seconds for instance in instances)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--case", type=Path, default=ROOT.parent / "shared/cases/ca-hospitals")
    parser.add_argument("--instances", type=int, default=1000)
    arguments = parser.parse_args()
    print_header("Seconds", "Items", "Batch", "Items a second", "MB", "Loop", "Over the batch")

    def compare(name: str, inputs: list[object], singles: list[Path]) -> None:
        batch = bdd("batch", *inputs, *THREADS)
        count = len(batch.report["results"])
        loop = loop_seconds(singles) * count / len(singles)
        rate, ratio = count / batch.seconds, loop / batch.seconds
        figures = (batch.seconds, rate, batch.megabytes, loop, ratio)
        print_row([name, count, *(f"{figure:.3g}" for figure in figures)])

    with tempfile.TemporaryDirectory() as scratch:
        instances = [Path(scratch) / f"{seed}.bin" for seed in range(arguments.instances)]
        for seed, instance in enumerate(instances):
            bdd("generate", "georgia", "--seed", seed, "--output", instance)
        compare("generate georgia", [*instances], instances)

        base = import_cases(arguments.case.parent, Path(scratch))[arguments.case.name]
        # A cold solve takes as long with one supplier closed as with none.
        compare(f"{arguments.case.name}, close each", [base, "--close-each"], [base] * 50)


if __name__ == "__main__":
    main()

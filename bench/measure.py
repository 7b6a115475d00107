"""Runs programs for the benchmarks, and prints their tables."""

import csv
import json
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
SOLVER = BUILD / "bdd-gpu"


@dataclass
class Run:
    report: dict[str, Any]
    seconds: float
    megabytes: float


def attempt(*command: object) -> Run | None:
    """Times a whole process that prints one JSON object, and takes its peak memory.

    Returns nothing if the process ended itself at its time limit.
    """
    words = [str(word) for word in command]
    with tempfile.NamedTemporaryFile("r") as memory:
        # A child of this script would count the interpreter's memory as its own.
        timed = ["/usr/bin/time", "--quiet", "--format=%M", f"--output={memory.name}", *words]
        start = time.perf_counter()
        done = subprocess.run(timed, stdout=subprocess.PIPE, check=False)
        seconds = time.perf_counter() - start
        if done.returncode == 128 + signal.SIGALRM:
            return None
        if not done.stdout:
            raise SystemExit(f"no result from: {' '.join(words)}")
        return Run(json.loads(done.stdout), seconds, int(memory.read()) * 1024 / 1e6)


def run(*command: object) -> Run:
    done = attempt(*command)
    if done is None:
        raise SystemExit(f"out of time: {command}")
    return done


def bdd(*arguments: object) -> Run:
    return run(SOLVER, *arguments, "--json", "--quiet")


def solve_seconds(one: Run) -> float:
    """From a loaded problem to a checked result."""
    seconds: dict[str, float] = one.report["seconds"]
    return seconds["total"] - seconds["read"]


def median_solves(*commands: Sequence[object], runs: int = 7) -> list[Run]:
    """Each command is a program and what it solves. They take turns, as speeds drift."""
    turns = [
        [
            run(program, "solve", *rest, "--device", "cpu", "--json", "--quiet")
            for program, *rest in commands
        ]
        for _ in range(runs)
    ]
    if any(one.report["status"] != "optimal" for turn in turns for one in turn):
        raise SystemExit(f"not solved: {commands}")
    return [sorted(each, key=solve_seconds)[runs // 2] for each in zip(*turns, strict=True)]


def import_cases(cases: Path, folder: Path) -> dict[str, Path]:
    """Stores each case that cases/expected.csv lists as an instance in the folder."""
    instances = {}
    with (cases / "expected.csv").open(newline="") as table:
        for row in csv.DictReader(table):
            name = row["case"]
            instances[name] = folder / f"{name}.bin"
            bdd(
                "import",
                *("--demand", cases / name / "demand.csv", "--supply", cases / name / "supply.csv"),
                *("--radius", row["radius"], "--unmet-cost", row["unmet_cost"]),
                *("--output", instances[name]),
            )
    return instances


def read_column(path: Path, name: str) -> list[float]:
    with path.open(newline="") as table:
        return [float(row[name]) for row in csv.DictReader(table)]


def print_header(*names: str) -> None:
    print_row(names)
    print_row(["---", *["--:"] * (len(names) - 1)])


def print_row(cells: Sequence[object]) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)

"""Fails on an include that goes against the order of the folders, and on a crowded folder."""

import re
import sys
from collections import Counter
from pathlib import Path

# Each may include itself and those of earlier lines. A public header stands where it is
# implemented; those that only define types are open to all.
ORDER = [
    ["include/bdd"],
    ["src/base"],
    ["kernels"],
    ["kernels/cpu", "kernels/cuda"],
    ["src/model", "src/ranks"],
    ["src/arcs"],
    ["src/network"],
    ["src/partition"],
    ["src/decompose"],
    ["src/transport", "src/lp"],
    ["src/planning"],
    ["include/bdd/io.hpp", "include/bdd/partition.hpp"],
    ["src/io"],
    ["include/bdd/solve.hpp", "include/bdd/batch.hpp"],
    ["src/api"],
    ["include/bdd/generate.hpp", "include/bdd/report.hpp", "include/bdd/devices.hpp"],
    ["src/generate", "src/report"],
    ["include/bdd/bdd.hpp"],
    ["src/devices"],
    ["src/cli"],
    ["src/mpi"],
]
RANKS = {room: rank for rank, rooms in enumerate(ORDER) for room in rooms}
SOURCES = {".cpp", ".hpp", ".cu", ".cuh", ".inc"}
MAX_FILES = 32


def room_of(path: Path) -> str | None:
    return next((str(part) for part in (path, *path.parents) if str(part) in RANKS), None)


def faults_in(root: Path) -> list[str]:
    tops = ("include", "kernels", "src")
    files = sorted(p.relative_to(root) for t in tops for p in (root / t).rglob("*") if p.is_file())
    faults = [
        f"{folder}: {count} files, and a folder may have {MAX_FILES}"
        for folder, count in Counter(file.parent for file in files).items()
        if count > MAX_FILES
    ]
    for file in (file for file in files if file.suffix in SOURCES):
        own = room_of(file)
        if own is None:
            faults.append(f"{file}: its folder has no place in the order")
            continue
        for number, line in enumerate((root / file).read_text().splitlines(), 1):
            found = re.match(r'\s*#\s*include\s*["<](.+)[">]', line)
            if found is None:
                continue
            name = Path(found[1])
            used = room_of(name) or room_of("include" / name)
            if ".." in name.parts or (used not in (None, own) and RANKS[str(used)] >= RANKS[own]):
                faults.append(f"{file}:{number}: {own} may not include {name}")
    return faults


if __name__ == "__main__":
    sys.exit("\n".join(faults_in(Path(sys.argv[1]))) or None)

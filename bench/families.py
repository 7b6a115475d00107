"""Transportation problems that are unlike the maps. All have whole amounts, and can be served."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from measure import BUILD

if TYPE_CHECKING:
    from bdd_gpu import TransportProblem

Array = NDArray[Any]
SIZE = 2000


def dense(demand: Array, capacity: Array, costs: Array) -> "TransportProblem":
    import bdd_gpu

    return bdd_gpu.transport(demand, capacity, costs)


def shares(total: float, weights: Array) -> Array:
    """Whole numbers in about these proportions, with this sum."""
    return np.diff(np.round(total * np.cumsum(weights) / weights.sum()), prepend=0)


def amounts(random: np.random.Generator) -> tuple[Array, Array]:
    demand = random.integers(1, 1000, SIZE)
    return demand, shares(round(1.1 * demand.sum()), random.random(SIZE))


def random_costs(random: np.random.Generator) -> "TransportProblem":
    return dense(*amounts(random), random.random((SIZE, SIZE)))


def assignment(random: np.random.Generator) -> "TransportProblem":
    return dense(np.ones(SIZE), np.ones(SIZE), random.integers(1, 10**6, (SIZE, SIZE)) / 1000)


def equal_costs(random: np.random.Generator) -> "TransportProblem":
    return dense(*amounts(random), np.ones((SIZE, SIZE)))


def images(random: np.random.Generator) -> "TransportProblem":
    """Two 64 x 64 images of five blobs each, at the squared distance between pixels."""
    x, y = np.indices((64, 64)).reshape(2, -1)

    def image() -> Array:
        blobs = random.uniform([0, 0, 4], [64, 64, 14], (5, 3))
        light = sum(np.exp(-((x - a) ** 2 + (y - b) ** 2) / (2 * r * r)) for a, b, r in blobs)
        return shares(10**7, np.asarray(light) + 0.05)

    return dense(image(), image(), (x[:, None] - x) ** 2 + (y[:, None] - y) ** 2)


def few_suppliers(random: np.random.Generator) -> "TransportProblem":
    """A million demand sites on a square, and ten suppliers."""
    import bdd_gpu

    def sites(column: str, values: Array) -> pd.DataFrame:
        x, y = random.uniform(0, 100, (2, len(values))).round(4)
        return pd.DataFrame({"x": x, "y": y, column: values})

    demand = random.integers(1, 10, 10**6)
    capacity = shares(round(1.1 * demand.sum()), 0.5 + random.random(10))
    return bdd_gpu.tables(sites("demand", demand), sites("capacity", capacity), radius=np.inf)


FAMILIES: dict[str, Callable[[np.random.Generator], "TransportProblem"]] = {
    "random-costs": random_costs,
    "assignment": assignment,
    "equal-costs": equal_costs,
    "images": images,
    "few-suppliers": few_suppliers,
}


def write_family(name: str, path: Path, seed: int) -> None:
    sys.path.insert(0, str(BUILD / "python"))
    FAMILIES[name](np.random.default_rng(seed)).write(path)

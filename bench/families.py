"""Transportation problems that are unlike the maps. All have whole amounts."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist

from measure import BUILD

if TYPE_CHECKING:
    from bdd_gpu import TransportProblem

Array = NDArray[Any]
SIZE = 2000


def dense(demand: Array, capacity: Array, costs: Array) -> "TransportProblem":
    import bdd_gpu

    return bdd_gpu.transport(demand, capacity, costs)


def on_plane(
    demand: Array,
    capacity: Array,
    *places: Array,
    radius: float = np.inf,
    unmet_cost: float | None = None,
) -> "TransportProblem":
    import bdd_gpu

    sites, suppliers = (pd.DataFrame(side, columns=["x", "y"]) for side in places)
    sites["demand"], suppliers["capacity"] = demand, capacity
    return bdd_gpu.tables(sites, suppliers, radius=radius, unmet_cost=unmet_cost)


def shares(total: float, weights: Array) -> Array:
    """Whole numbers in about these proportions, with this sum."""
    return np.diff(np.round(total * np.cumsum(weights) / weights.sum()), prepend=0)


def amounts(
    random: np.random.Generator, sites: int = SIZE, suppliers: int = SIZE, ratio: float = 1.1
) -> tuple[Array, Array]:
    demand = random.integers(1, 1000, sites)
    return demand, shares(round(ratio * demand.sum()), random.random(suppliers))


def square(random: np.random.Generator, count: int) -> Array:
    return random.uniform(0, 100, (count, 2)).round(4)


def grid(side: int) -> Array:
    return np.indices((side, side)).reshape(2, -1).T


def random_costs(random: np.random.Generator) -> "TransportProblem":
    return dense(*amounts(random), random.random((SIZE, SIZE)))


def assignment(random: np.random.Generator) -> "TransportProblem":
    return dense(np.ones(SIZE), np.ones(SIZE), random.integers(1, 10**6, (SIZE, SIZE)) / 1000)


def equal_costs(random: np.random.Generator) -> "TransportProblem":
    return dense(*amounts(random), np.ones((SIZE, SIZE)))


def image(random: np.random.Generator, side: int) -> Array:
    """Five blobs of light."""
    blobs = random.uniform([0, 0, 4], [64, 64, 14], (5, 3)) * side / 64
    light = np.exp(-cdist(grid(side), blobs[:, :2], "sqeuclidean") / (2 * blobs[:, 2] ** 2))
    return shares(10**7, light.sum(axis=1) + 0.05)


def images(random: np.random.Generator) -> "TransportProblem":
    """Two 64 x 64 images, at the squared distance between pixels."""
    return dense(image(random, 64), image(random, 64), cdist(grid(64), grid(64), "sqeuclidean"))


def large_images(random: np.random.Generator) -> "TransportProblem":
    """Two 128 x 128 images, at the plain distance between pixels."""
    return on_plane(image(random, 128), image(random, 128), grid(128), grid(128))


def city_blocks(random: np.random.Generator) -> "TransportProblem":
    """Two noisy slopes on a 48 x 48 grid, at the Manhattan distance, under which most plans tie."""
    pixels = grid(48)
    demand, capacity = (shares(10**6, random.random(48 * 48) * (1 + axis)) for axis in pixels.T)
    return dense(demand, capacity, cdist(pixels, pixels, "cityblock"))


def gaussians(random: np.random.Generator) -> "TransportProblem":
    """Samples of two normal distributions, at the squared distance."""
    first, second = random.normal(0, 10, (SIZE, 2)), random.normal(30, 5, (SIZE, 2))
    return dense(np.ones(SIZE), np.ones(SIZE), cdist(first, second, "sqeuclidean").round(4))


def products(_: np.random.Generator) -> "TransportProblem":
    """An assignment in which row i and column j cost i times j."""
    numbers = np.arange(1, 1001)
    return dense(np.ones(1000), np.ones(1000), np.outer(numbers, numbers))


def sparse_random(random: np.random.Generator) -> "TransportProblem":
    """100,000 sites a side, and ten random arcs a site."""
    import bdd_gpu

    count = 10**5
    pairs = np.arange(count).repeat(10), random.integers(0, count, 10 * count)
    costs = csr_array((random.integers(1, 1000, 10 * count), pairs), shape=(count, count))
    return bdd_gpu.transport(*amounts(random, count, count), costs, unmet_cost=10**4)


def few_suppliers(random: np.random.Generator) -> "TransportProblem":
    """A million demand sites on a square, and ten suppliers."""
    demand = random.integers(1, 10, 10**6)
    capacity = shares(round(1.1 * demand.sum()), 0.5 + random.random(10))
    return on_plane(demand, capacity, square(random, 10**6), square(random, 10))


def few_sites(random: np.random.Generator) -> "TransportProblem":
    """Twenty demand sites on a square, and 100,000 suppliers."""
    capacity = random.integers(1, 100, 10**5)
    demand = shares(round(capacity.sum() / 1.1), 0.5 + random.random(20))
    return on_plane(demand, capacity, square(random, 20), square(random, 10**5))


def far_apart(random: np.random.Generator) -> "TransportProblem":
    """Demand on one square and supply on another, three sides away along each axis."""
    return on_plane(*amounts(random), square(random, SIZE), square(random, SIZE) + 300)


def shared_places(random: np.random.Generator) -> "TransportProblem":
    """8,000 sites a side at 60 places, as when addresses are known only by their town."""
    towns = square(random, 60)
    first, second = towns[random.integers(0, 60, (2, 8000))]
    return on_plane(*amounts(random, 8000, 8000), first, second, radius=20, unmet_cost=200)


def line(random: np.random.Generator) -> "TransportProblem":
    """20,000 sites a side on a line, each of which reaches about 120 others."""
    first, second = (square(random, 20_000) * [100, 0] for _ in range(2))
    demand, capacity = amounts(random, 20_000, 20_000, 1.02)
    return on_plane(demand, capacity, first, second, radius=30, unmet_cost=500)


FAMILIES: dict[str, Callable[[np.random.Generator], "TransportProblem"]] = {
    family.__name__.replace("_", "-"): family
    for family in (
        *(random_costs, assignment, equal_costs, images, city_blocks, gaussians, products),
        *(sparse_random, few_suppliers, few_sites, far_apart, shared_places, line, large_images),
    )
}


def write_family(name: str, path: Path, seed: int) -> None:
    sys.path.insert(0, str(BUILD / "python"))
    FAMILIES[name](np.random.default_rng(seed)).write(path)

"""Solves a .bin file with stored arcs by a peer, and prints the objective and solve time as JSON.

The time leaves out the building of the model. Each peer runs in a process of its own.
"""

import argparse
import json
import signal
import struct
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from lp_peers import highs_options, pdlp_criteria

Array = NDArray[Any]
Solver = Callable[[], Callable[[], Array]]  # Solves, and returns a way to get each arc's flow.


@dataclass
class Network:
    """A balanced problem: its last supplier gives unmet demand, and its last site takes slack."""

    demand: Array
    capacity: Array
    sites: Array
    suppliers: Array
    costs: Array
    amount_scale: float  # Amounts are multiplied by this, and are whole.

    def whole_costs(self) -> Array:
        scale = 1 if np.all(self.costs == self.costs.round()) else 1e9
        return np.asarray((self.costs * scale).round(), dtype=np.int64)

    def node_supplies(self) -> Array:
        return np.concatenate([self.demand, -self.capacity])

    def matrix(self) -> "scipy.sparse.csc_matrix[np.float64]":
        rows = np.column_stack([self.sites, len(self.demand) + self.suppliers]).ravel()
        starts = np.arange(0, len(rows) + 1, 2)
        shape = len(self.demand) + len(self.capacity), len(self.costs)
        return scipy.sparse.csc_matrix((np.ones(len(rows)), rows, starts), shape)


def read_network(path: Path) -> Network:
    raw = np.memmap(path, mode="r")
    sections = {}
    for index in range(struct.unpack_from("<I", raw.data, 12)[0]):
        name, offset, size = struct.unpack_from("<8sQQ", raw.data, 24 + 32 * index)
        sections[name.rstrip(b"\0").decode()] = raw[offset : offset + size]
    flags, _, unmet_cost = struct.unpack_from("<Idd", sections["transp"].data, 28)
    demand, capacity, costs = (
        sections[name].view("<f8") for name in ("d.amount", "s.amount", "a.cost")
    )
    scale = 1 if all(np.all(side == side.round()) for side in (demand, capacity)) else 1e6
    demand, capacity = ((side * scale).round().astype(np.int64) for side in (demand, capacity))
    sites = np.repeat(np.arange(len(demand)), np.diff(sections["a.start"].view("<i8")))
    suppliers = sections["a.supply"].view("<i4")
    if flags & 2:
        suppliers = np.append(suppliers, np.full(len(demand), len(capacity)))
        sites = np.append(sites, np.arange(len(demand)))
        costs = np.append(costs, np.full(len(demand), unmet_cost))
        capacity = np.append(capacity, demand.sum())
    if capacity.sum() > demand.sum():
        sites = np.append(sites, np.full(len(capacity), len(demand)))
        suppliers = np.append(suppliers, np.arange(len(capacity)))
        costs = np.append(costs, np.zeros(len(capacity)))
        demand = np.append(demand, capacity.sum() - demand.sum())
    order = np.argsort(sites * len(capacity) + suppliers, kind="stable")
    arcs = sites[order].astype(np.int32), suppliers[order].astype(np.int32), costs[order]
    return Network(demand, capacity, *arcs, scale)


def or_tools_flow(n: Network, threads: int) -> Solver:
    from ortools.graph.python import min_cost_flow

    peer = min_cost_flow.SimpleMinCostFlow()
    limits = np.minimum(n.demand[n.sites], n.capacity[n.suppliers])
    arcs = peer.add_arcs_with_capacity_and_unit_cost(
        n.sites, len(n.demand) + n.suppliers, limits, n.whole_costs()
    )
    peer.set_nodes_supplies(np.arange(len(n.demand) + len(n.capacity)), n.node_supplies())

    def solve() -> Callable[[], Array]:
        if peer.solve() != peer.OPTIMAL:
            raise SystemExit("OR-Tools found no optimum")
        return lambda: peer.flows(arcs)

    return solve


def pylmcf(n: Network, threads: int) -> Solver:
    from pylmcf import Graph

    graph = Graph(len(n.demand) + len(n.capacity), n.sites, len(n.demand) + n.suppliers)
    graph.set_node_supply(n.node_supplies())
    graph.set_edge_costs(n.whole_costs())
    graph.set_edge_capacities(np.full(len(n.costs), n.demand.sum()))

    def solve() -> Callable[[], Array]:
        graph.solve()
        return lambda: graph.result()

    return solve


def pot(n: Network, threads: int) -> Solver:
    import ot

    shape = len(n.demand), len(n.capacity)
    sparse = scipy.sparse.coo_array((n.costs, (n.sites, n.suppliers)), shape)
    costs = sparse.toarray() if len(n.costs) == shape[0] * shape[1] else sparse
    amounts = n.demand.astype(float), n.capacity.astype(float)

    def solve() -> Callable[[], Array]:
        plan = ot.emd(*amounts, costs, numItermax=2**40, center_dual=False)
        return lambda: scipy.sparse.csr_array(plan)[n.sites, n.suppliers]

    return solve


def highs(n: Network, threads: int) -> Solver:
    peer = highs_options("simplex", 1e9, threads)
    matrix, sides = n.matrix(), np.abs(n.node_supplies()) / n.amount_scale
    peer.addRows(len(sides), sides, sides, 0, [], [], [])
    bounds = np.zeros(len(n.costs)), np.full(len(n.costs), np.inf)
    peer.addCols(
        len(n.costs), n.costs, *bounds, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
    )

    def solve() -> Callable[[], Array]:
        peer.run()
        return lambda: np.array(peer.getSolution().col_value) * n.amount_scale

    return solve


def or_tools_pdlp(n: Network, threads: int) -> Solver:
    from google.protobuf import text_format
    from ortools.pdlp import solvers_pb2
    from ortools.pdlp.python import pdlp

    program = pdlp.QuadraticProgram()
    program.objective_vector = n.costs
    program.constraint_matrix = n.matrix()
    sides = np.abs(n.node_supplies()) / n.amount_scale
    program.constraint_lower_bounds = program.constraint_upper_bounds = sides
    program.variable_lower_bounds = np.zeros(len(n.costs))
    program.variable_upper_bounds = np.full(len(n.costs), np.inf)
    settings = text_format.Parse(
        pdlp_criteria(threads), solvers_pb2.PrimalDualHybridGradientParams()
    )

    def solve() -> Callable[[], Array]:
        result = pdlp.primal_dual_hybrid_gradient(program, settings)
        return lambda: result.primal_solution * n.amount_scale

    return solve


PEERS = {
    "OR-Tools flow": or_tools_flow,
    "POT": pot,
    "pylmcf": pylmcf,
    "HiGHS": highs,
    "OR-Tools PDLP": or_tools_pdlp,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=PEERS)
    parser.add_argument("instance", type=Path)
    parser.add_argument("limit", type=float, help="seconds, after which the process ends")
    parser.add_argument("threads", type=int)
    given = parser.parse_args()
    network = read_network(given.instance)
    solve = PEERS[given.peer](network, given.threads)
    signal.setitimer(signal.ITIMER_REAL, given.limit)
    start = time.perf_counter()
    flows = solve()
    seconds = time.perf_counter() - start
    signal.setitimer(signal.ITIMER_REAL, 0)
    objective = float(network.costs @ flows()) / network.amount_scale
    print(json.dumps({"objective": objective, "seconds": seconds}))


if __name__ == "__main__":
    main()

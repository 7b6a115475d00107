"""Exact transportation problems and block-structured LPs, by block dual decomposition.

Options are the command's flags with underscores, as in ``unmet_cost=100``; `options` lists them.
"""

from ._batch import BatchInterrupted, solve_batch
from ._core import DeviceError, Error, InputError, OutputError, Partition, Progress
from ._core import version as __version__
from ._flags import options
from ._problems import (
    LinearProgram,
    TransportProblem,
    generate,
    linear_program,
    read,
    tables,
    transport,
)
from ._results import LpResult, TransportResult
from ._solve import Interrupted, partition, solve

__all__ = [
    "BatchInterrupted",
    "DeviceError",
    "Error",
    "InputError",
    "Interrupted",
    "LinearProgram",
    "LpResult",
    "OutputError",
    "Partition",
    "Progress",
    "TransportProblem",
    "TransportResult",
    "__version__",
    "generate",
    "linear_program",
    "options",
    "partition",
    "read",
    "solve",
    "solve_batch",
    "tables",
    "transport",
]

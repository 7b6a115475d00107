"""Lets Ctrl-C reach a call into the library."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from . import _core

_T = TypeVar("_T")


def interruptibly(call: Callable[[_core.Stop], _T]) -> tuple[_T, bool]:
    """Returns what the call does, and whether it was told to stop."""
    stop = _core.Stop()
    interrupted = False
    # Python handles signals only on its main thread, so that one must stay free.
    with ThreadPoolExecutor(1) as worker:
        future = worker.submit(call, stop)
        try:
            while not wait([future], 0.1).done:
                pass
        except KeyboardInterrupt:
            interrupted = True
        finally:
            stop.set()
        return future.result(), interrupted

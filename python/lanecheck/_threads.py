"""Runs the library's long calls on a thread of their own.

The caller's thread then stays free to take Ctrl-C. OpenMP's team also ends with that thread, so
none is left to hang a process that forks later, as `multiprocessing` does.
"""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import TypeVar

from ._library import Error, library

T = TypeVar("T")
MOST_JOBS = 1024


class _SerialBlas:
    """Holds OpenBLAS to one thread while any call runs, since its threads would compete with
    OpenMP's. It is given back afterwards, because numpy may share it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._calls = 0
        self._threads = 1

    @contextmanager
    def held(self) -> Iterator[None]:
        with self._lock:
            if self._calls == 0:
                self._threads = library.openblas_get_num_threads()
                library.openblas_set_num_threads(1)
            self._calls += 1
        try:
            yield
        finally:
            with self._lock:
                self._calls -= 1
                if self._calls == 0:
                    library.openblas_set_num_threads(self._threads)


_blas = _SerialBlas()


def run(
    work: Callable[[], T], jobs: int | None = None, stop: threading.Event | None = None
) -> T:
    """Returns what `work` does. Ctrl-C sets `stop` and waits for it to be heeded; work that has
    no `stop` is left to finish unseen."""
    if jobs is not None and not 1 <= jobs <= MOST_JOBS:
        raise Error(f"jobs is from 1 to {MOST_JOBS}, not {jobs}")
    outcome: Future[T] = Future()

    def serve() -> None:
        try:
            # An OpenBLAS built on OpenMP resets this thread's count along with its own.
            count = library.omp_get_max_threads() if jobs is None else jobs
            with _blas.held():
                library.omp_set_num_threads(count)
                value = work()
            outcome.set_result(value)
        except BaseException as error:  # noqa: BLE001 - it is raised again in the caller
            outcome.set_exception(error)

    worker = threading.Thread(target=serve, name="lanecheck", daemon=False)
    try:
        worker.start()
        outcome.exception()
    except BaseException:
        if stop is not None:
            stop.set()
            if worker.is_alive():
                worker.join()
        raise
    worker.join()
    return outcome.result()

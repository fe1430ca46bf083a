"""The C library through ctypes, which releases the GIL for every call."""

import ctypes
import os
import sys
import weakref
from collections.abc import Callable
from ctypes import POINTER, c_bool, c_char, c_char_p, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any

FORMAT_TEXT, FORMAT_JSON = 0, 2
STATUSES = (
    "ok",
    "usage",
    "format",
    "data",
    "limit",
    "memory",
    "system",
    "tool",
    "interrupted",
)


class Error(Exception):
    """The library's refusal, with its message. A channel that fails is no error."""

    status: str = "usage"
    file: str | None = None
    line: int | None = None


class DataWarning(UserWarning):
    """A reason to doubt a result, such as a file that is not passive."""


class _Fault(ctypes.Structure):
    _fields_ = (
        ("status", c_int),
        ("line", c_size_t),
        ("file", c_char * 1024),
        ("message", c_char * 2048),
    )


class Event(ctypes.Structure):
    """The first members of lc_event."""

    _fields_ = (("kind", c_int), ("text", c_char_p))


Listener = ctypes.CFUNCTYPE(c_bool, POINTER(Event), c_void_p)

_OBJECT, _TEXT, _OUT = c_void_p, c_char_p, POINTER(c_void_p)
# The arguments of the calls that return an lc_status, before their lc_error.
_FALLIBLE: dict[str, list[Any]] = {
    "lc_network_read": [_TEXT, _OUT],
    "lc_network_create_referred": [c_size_t, c_size_t, *[c_void_p] * 3, c_int, _OUT],
    "lc_network_annotate": [_OBJECT, _TEXT],
    "lc_channel_create": [_OUT],
    "lc_channel_add": [_OBJECT, _TEXT],
    "lc_channel_attach": [_OBJECT, _TEXT, _OBJECT],
    "lc_channel_set": [_OBJECT, _TEXT, _TEXT],
    "lc_channel_read_network": [_OBJECT, _OUT],
    "lc_channel_cascade": [_OBJECT, _OUT],
    "lc_channel_check": [_OBJECT, c_int, _OUT],
    "lc_result_find_fixes": [_OBJECT, _OBJECT],
    "lc_result_format": [_OBJECT, c_int, _OUT],
    "lc_result_curves": [_OBJECT, _OUT],
    "lc_result_write_report": [_OBJECT, _TEXT, _TEXT, c_int],
    "lc_solve_limit": [_OBJECT, _TEXT, _TEXT, _OUT],
    "lc_solve_impedance": [_OBJECT, _TEXT, _TEXT, _OUT],
    "lc_solve_throughput": [_OBJECT, _TEXT, _OUT],
    "lc_solution_format": [_OBJECT, c_int, _OUT],
    "lc_study_create": [c_int, _OBJECT, _OUT],
    "lc_study_add": [_OBJECT, _TEXT],
    "lc_study_set": [_OBJECT, _TEXT, _TEXT],
    "lc_study_run": [_OBJECT, c_int, Listener, c_void_p, POINTER(c_int)],
}
# The result and arguments of the others. The last are those of the library's own dependencies.
_INFALLIBLE: dict[str, tuple[Any, list[Any]]] = {
    "lc_version": (_TEXT, []),
    "lc_network_ports": (c_size_t, [_OBJECT]),
    "lc_network_points": (c_size_t, [_OBJECT]),
    "lc_network_reference_ohm": (ctypes.c_double, [_OBJECT, c_size_t]),
    "lc_network_samples": (None, [_OBJECT, c_void_p, c_void_p]),
    "lc_network_warning": (_TEXT, [_OBJECT, c_size_t]),
    "lc_solution_value": (ctypes.c_double, [_OBJECT]),
    "lc_solution_limited_by": (_TEXT, [_OBJECT]),
    "lc_network_free": (None, [_OBJECT]),
    "lc_channel_free": (None, [_OBJECT]),
    "lc_result_free": (None, [_OBJECT]),
    "lc_solution_free": (None, [_OBJECT]),
    "lc_study_free": (None, [_OBJECT]),
    "free": (None, [c_void_p]),
    "omp_get_max_threads": (c_int, []),
    "omp_set_num_threads": (None, [c_int]),
    "openblas_get_num_threads": (c_int, []),
    "openblas_set_num_threads": (None, [c_int]),
}


def _locate() -> str:
    if chosen := os.environ.get("LANECHECK_LIBRARY"):
        return chosen
    name = "liblanecheck.dylib" if sys.platform == "darwin" else "liblanecheck.so"
    # An editable installation keeps the library apart from the Python files.
    for folder in sys.modules[__name__.rpartition(".")[0]].__path__:
        if Path(folder, name).exists():
            return str(Path(folder, name))
    raise ImportError(
        f"{name} is not in the package; install it with `pip install .`, "
        "or name a built library in LANECHECK_LIBRARY"
    )


def _load() -> ctypes.CDLL:
    loaded = ctypes.CDLL(_locate())
    for name, arguments in _FALLIBLE.items():
        getattr(loaded, name).argtypes = [*arguments, POINTER(_Fault)]
    for name, (result, arguments) in _INFALLIBLE.items():
        function = getattr(loaded, name)
        function.restype, function.argtypes = result, arguments
    return loaded


library = _load()


def decode(text: bytes) -> str:
    return text.decode(errors="replace")


def version() -> str:
    return decode(library.lc_version())


def _encode(argument: object) -> object:
    if not isinstance(argument, str):
        return argument
    if "\0" in argument:
        raise Error(f"{argument!r} holds a null character")
    return os.fsencode(argument)


def call(name: str, *arguments: object) -> None:
    """Calls a function that returns an lc_status, and raises its failure."""
    fault = _Fault()
    status = getattr(library, name)(*map(_encode, arguments), fault)
    if status != 0:
        error = Error(decode(fault.message))
        error.status = STATUSES[status] if status < len(STATUSES) else "unknown"
        error.file, error.line = os.fsdecode(fault.file) or None, fault.line or None
        raise error


def text_of(name: str, *arguments: object) -> str:
    """The text that a function gives through its last argument."""
    text = c_void_p()
    call(name, *arguments, text)
    try:
        return decode(ctypes.string_at(text))
    finally:
        library.free(text)


class Handle:
    """The object that a function gives through its last argument, freed with this one."""

    def __init__(
        self, free: Callable[[c_void_p], None], name: str, *arguments: object
    ) -> None:
        self._as_parameter_ = c_void_p()
        # At exit, a call that was interrupted may still be using it.
        weakref.finalize(self, free, self._as_parameter_).atexit = False
        call(name, *arguments, self._as_parameter_)

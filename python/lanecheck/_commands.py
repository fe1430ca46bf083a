"""The questions that the package answers, each after the command of the same name."""

import ctypes
import json
import os
import threading
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from ._channel import (
    Channel,
    Path,
    Segment,
    Source,
    Sources,
    Value,
    as_text,
    full_key,
    listed,
)
from ._library import (
    FORMAT_JSON,
    DataWarning,
    Error,
    Handle,
    Listener,
    call,
    decode,
    library,
    text_of,
)
from ._network import Network, network_of
from ._results import Result, Solution, Study, Verdict
from ._threads import run

Settings = Mapping[str, Value] | None

_COMPARE, _SWEEP = 1, 2
_OUTPUT, _WARNING, _REMARK = 0, 1, 2
_VERDICTS: tuple[Verdict, ...] = ("pass", "fail", "error", "incomplete")


def _warn(texts: Iterable[str]) -> None:
    for text in texts:
        warnings.warn(text, DataWarning, stacklevel=3)


def read(path: Path, **keys: Value) -> Network:
    """Reads a Touchstone file, in its own port order. The keys are `as_` and `reference`."""
    text = os.fspath(path)
    source: tuple[str, object] = ("lc_network_read", text)
    if keys or (":" in text and not os.path.exists(text)):
        source = ("lc_channel_read_network", Channel(Segment(text, **keys)).handle)
    stem = os.path.splitext(
        os.path.basename(text).partition(":")[0].removesuffix(".gz")
    )[0]
    network = network_of(run(lambda: Handle(library.lc_network_free, *source)), stem)
    _warn(network.warnings)
    return network


def cascade(segments: Sources, *, settings: Settings = None, **keys: Value) -> Network:
    """Joins the segments. Of W wires, wire w runs from port w to port W + w."""
    channel = Channel(segments, settings, keys).handle
    handle = run(lambda: Handle(library.lc_network_free, "lc_channel_cascade", channel))
    network = network_of(handle, "cascade")
    _warn(network.warnings)
    return network


def check(
    segments: Sources,
    *,
    settings: Settings = None,
    curves: bool = True,
    fixes: bool = False,
    jobs: int | None = None,
    **keys: Value,
) -> Result:
    """Judges the segments, given from transmitter to receiver, or one channel file.

    `keys` are the link's, such as `rate` and `profile`; those with a dot go in `settings`.
    `curves` keeps what the plots need, and `fixes` looks for what would mend a failure.
    """
    channel = Channel(segments, settings, keys).handle

    def judge() -> Result:
        handle = Handle(
            library.lc_result_free, "lc_channel_check", channel, int(curves)
        )
        if fixes:
            call("lc_result_find_fixes", handle, channel)
        return Result(
            json.loads(text_of("lc_result_format", handle, FORMAT_JSON)), handle, curves
        )

    result = run(judge, jobs)
    _warn(result.warnings)
    return result


def solve(
    segments: Sources,
    key: str | None = None,
    *,
    within: str | tuple[str, str] | None = None,
    target: str | None = None,
    throughput: str | None = None,
    settings: Settings = None,
    jobs: int | None = None,
    **keys: Value,
) -> Solution:
    """Finds how far `key` can go and pass, the value of it that gives a trace the `target`
    impedance, or the lanes that carry a `throughput`."""
    question: tuple[object, ...]
    if throughput and not (key or within or target):
        name, question = "lc_solve_throughput", (as_text(throughput),)
    elif target and not (within or throughput):
        name, question = "lc_solve_impedance", (key, as_text(target))
    elif key and not (target or throughput):
        name, question = (
            "lc_solve_limit",
            (full_key(key), as_text(within, ":") if within else None),
        )
    else:
        raise Error(
            "ask one question: a key with or without `within`, a target, or a throughput"
        )
    channel = Channel(segments, settings, keys).handle
    solution = Solution(
        run(lambda: Handle(library.lc_solution_free, name, channel, *question), jobs)
    )
    _warn(solution.warnings)
    return solution


def _run_study(
    study: Handle, options: Iterable[tuple[str, Value]], jobs: int | None
) -> Study:
    for option, value in options:
        if value is not None:
            call("lc_study_set", study, option, as_text(value))
    heard: dict[int, list[str]] = {_OUTPUT: [], _WARNING: [], _REMARK: []}
    stop = threading.Event()
    verdict = ctypes.c_int()

    def listen(event: Any, _context: object) -> bool:
        if event.contents.kind in heard:
            heard[event.contents.kind].append(decode(event.contents.text))
        return not stop.is_set()

    run(
        lambda: call(
            "lc_study_run", study, FORMAT_JSON, Listener(listen), None, verdict
        ),
        jobs,
        stop,
    )
    results = [Result(json.loads(line)) for line in heard[_OUTPUT]]
    return Study(results, _VERDICTS[verdict.value], heard[_WARNING], heard[_REMARK])


def compare(
    candidates: Sources | Mapping[str, Source],
    segments: Sources = (),
    *,
    settings: Settings = None,
    out: Path | None = None,
    resume: bool = False,
    jobs: int | None = None,
    **keys: Value,
) -> Study:
    """Ranks the candidates, each in the slot "_" of `segments`, or alone. A mapping names them."""
    channel = Channel(segments, settings, keys)
    if isinstance(candidates, Mapping):
        candidates = [Segment(source, name=name) for name, source in candidates.items()]
    entries = [channel.describe(candidate) for candidate in listed(candidates)]
    handle = Handle(library.lc_study_free, "lc_study_create", _COMPARE, channel.handle)
    for entry in entries:
        call("lc_study_add", handle, entry)
    study = _run_study(handle, [("out", out), ("resume", resume)], jobs)
    _warn(study.warnings)
    return study


def sweep(
    segments: Sources,
    vary: Mapping[str, Value],
    *,
    samples: int | None = None,
    seed: int | None = None,
    settings: Settings = None,
    out: Path | None = None,
    resume: bool = False,
    jobs: int | None = None,
    **keys: Value,
) -> Study:
    """Checks a grid of values, or draws within tolerances.

    `vary` gives each key a list of values, "FIRST:LAST:STEP" or "100mm+-10%".
    """
    channel = Channel(segments, settings, keys)
    handle = Handle(library.lc_study_free, "lc_study_create", _SWEEP, channel.handle)
    axes = [
        ("vary", f"{full_key(key)}={as_text(values)}") for key, values in vary.items()
    ]
    options = [("samples", samples), ("seed", seed), ("out", out), ("resume", resume)]
    study = _run_study(handle, [*axes, *options], jobs)
    _warn(study.warnings)
    return study

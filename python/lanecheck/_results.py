"""The library's JSON as objects. An unknown number is NaN, and an unknown text None."""

import json
import math
import os
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from . import _display as display
from ._channel import full_key
from ._curves import Curve, Eye, curve_of, eye_of
from ._library import (
    FORMAT_JSON,
    FORMAT_TEXT,
    Error,
    Handle,
    call,
    decode,
    library,
    text_of,
)
from ._threads import run

Verdict: TypeAlias = Literal["pass", "fail", "error", "incomplete"]
Json: TypeAlias = dict[str, Any]

_GRAVEST_FIRST = ("fail", "incomplete", "waived", "advice", "pass", "skipped")
_PLOT_FORMATS = ("svg", "png")
_SHOWN_PLOTS = ("insertion-loss.svg", "eye.svg")
_SHOWN_CHANNELS = 40


@dataclass(frozen=True)
class Check:
    """One limit at its worst point. A positive margin passes."""

    id: str
    status: Literal["pass", "fail", "incomplete", "skipped", "advice", "waived"]
    profile: str | None = None
    value: float = math.nan
    limit: float = math.nan
    margin: float = math.nan
    unit: str | None = None
    frequency_hz: float = math.nan
    where: str | None = None
    segment: str | None = None
    note: str | None = None
    caveat: str | None = None
    basis: str | None = None
    source: str | None = None


class Checks(Mapping[str, Check]):
    """By id, or by "PROFILE:ID". An id that several profiles share gives the gravest of them."""

    def __init__(self, rows: list[Json]) -> None:
        names = {field.name for field in fields(Check)}
        self._rows = [
            Check(**{key: row[key] for key in names & row.keys()}) for row in rows
        ]

    def __getitem__(self, key: str) -> Check:
        found = [
            row for row in self._rows if key in (row.id, f"{row.profile}:{row.id}")
        ]
        if not found:
            raise KeyError(
                f"there is no check {key!r}; there are {', '.join(self) or 'none'}"
            )
        return min(
            found, key=lambda row: (_GRAVEST_FIRST.index(row.status), row.margin)
        )

    def __iter__(self) -> Iterator[str]:
        ids = [row.id for row in self._rows]
        for row in self._rows:
            yield row.id if ids.count(row.id) == 1 else f"{row.profile}:{row.id}"

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        return display.text_table(_check_rows(self))


def _amount(number: float, unit: str | None, sign: str = "") -> str:
    shown = "" if unit in (None, "ratio", "count") else f" {unit}"
    return "" if math.isnan(number) else f"{number:{sign}.3g}{shown}"


def _check_rows(checks: Checks) -> display.Rows:
    return [("status", "check", "value", "limit", "margin", "note")] + [
        (
            row.status,
            key,
            _amount(row.value, row.unit),
            _amount(row.limit, row.unit),
            _amount(row.margin, row.unit, "+"),
            "; ".join(filter(None, (row.note, row.caveat))),
        )
        for key, row in checks.items()
    ]


class Result:
    """A checked channel. `data` is all of its JSON."""

    def __init__(
        self, data: Json, handle: Handle | None = None, has_curves: bool = False
    ) -> None:
        self.data = data
        self.name: str = data["name"]
        self.verdict: Verdict = data["verdict"]
        self.signal_verdict: Verdict | None = data.get("signal_verdict")
        self.limits_verdict: Verdict | None = data.get("limits_verdict")
        self.error: str | None = data.get("error")
        self.checks = Checks(data["checks"])
        self.lanes: list[Json] = data["lanes"]
        self.segments: list[Json] = data["segments"]
        self.fixes: list[Json] = data.get("fixes", [])
        self.warnings: list[str] = data["warnings"]
        self.remarks: list[str] = data["remarks"]
        self._handle = handle
        self._has_curves = has_curves
        self._text = (
            text_of("lc_result_format", handle, FORMAT_TEXT) if handle else None
        )

    @property
    def passed(self) -> bool:
        return self.verdict == "pass"

    @property
    def varied(self) -> dict[str, str]:
        """In a sweep, the value that each key had."""
        return {
            key["key"]: key["text"]
            for key in self.data.get("study", {}).get("varied", [])
        }

    @cached_property
    def _curves(self) -> Json:
        if not self._has_curves:
            raise Error(
                "this result has no curves; they come from check(..., curves=True)"
            )
        curves: Json = json.loads(text_of("lc_result_curves", self._handle))
        return curves

    @property
    def insertion_loss(self) -> list[Curve]:
        """Sdd21 of each lane: Hz against dB."""
        return [curve_of(lane) for lane in self._curves["insertion_loss"]]

    def _drawn(self, check: str) -> Json:
        row = self.checks[check]
        masks: list[Json] = self._curves["checks"]
        for drawn in masks:
            if (drawn["id"], drawn.get("profile")) == (row.id, row.profile):
                return drawn
        raise Error(
            f"{check} has no curves, since it was not judged against a mask over a band"
        )

    def curves(self, check: str) -> list[Curve]:
        """Each lane's worst term in a check such as "return-loss": Hz against dB."""
        return [curve_of(lane) for lane in self._drawn(check)["lanes"]]

    def mask(self, check: str) -> Curve:
        """That check's limit, which is straight between its points."""
        return curve_of(self._drawn(check)["mask"])

    def tdr(
        self, mode: Literal["differential", "common", "single_ended"] = "differential"
    ) -> list[Curve]:
        """Each lane's impedance: one-way seconds against ohms. Empty if the data gives none."""
        modes = self._curves.get("tdr")
        return [curve_of(lane) for lane in modes[mode]] if modes else []

    @cached_property
    def eye(self) -> Eye | None:
        """None if no eye was simulated."""
        return eye_of(self._curves["eye"]) if "eye" in self._curves else None

    def write_report(
        self, folder: str | os.PathLike[str], plot_format: Literal["svg", "png"] = "svg"
    ) -> None:
        """Writes report.html, the plots, CSV, JSON and JUnit, as `--out` does."""
        if self._handle is None:
            raise Error("only check()'s own result writes a report; give a study `out`")
        if plot_format not in _PLOT_FORMATS:
            raise Error(f"plot_format is svg or png, not {plot_format!r}")
        arguments = (
            self._handle,
            None,
            os.fspath(folder),
            _PLOT_FORMATS.index(plot_format),
        )
        run(lambda: call("lc_result_write_report", *arguments))

    def __getstate__(self) -> dict[str, Any]:
        curves = {"_curves": self._curves} if self._has_curves else {}
        return self.__dict__ | curves | {"_handle": None}

    def __repr__(self) -> str:
        opening = display.printable(f"{self.name}: {self.error or self.verdict}")
        return (self._text or f"{opening}\n{self.checks!r}").rstrip()

    @cached_property
    def _pictures(self) -> str:
        if self._handle is None or not self._has_curves:
            return ""
        with tempfile.TemporaryDirectory() as folder:
            try:
                self.write_report(folder)
            except Error as error:
                return display.sentences("no plots", [str(error)])
            paths = (Path(folder, name) for name in _SHOWN_PLOTS)
            return "".join(display.picture(path) for path in paths if path.exists())

    def _repr_html_(self) -> str:
        return (
            display.heading(self.verdict, self.name)
            + display.sentences("error", filter(None, [self.error]))
            + display.sentences("warning", self.warnings)
            + (
                display.verbatim(self._text)
                if self._text
                else display.html_table(_check_rows(self.checks))
            )
            + self._pictures
        )


def _summarise(result: Result) -> tuple[str, ...]:
    losses = [
        lane["nyquist_loss_db"] for lane in result.lanes if "nyquist_loss_db" in lane
    ]
    heights = [
        lane["eye"]["height_v"]
        for lane in result.lanes
        if "height_v" in lane.get("eye", ())
    ]
    missed = [
        key
        for key, row in result.checks.items()
        if row.status in ("fail", "incomplete")
    ]
    return (
        result.verdict,
        ", ".join(f"{key}={text}" for key, text in result.varied.items())
        or result.name,
        _amount(min(losses, default=math.nan), "dB"),
        _amount(min(heights, default=math.nan) * 1e3, "mV"),
        result.error or ", ".join(missed),
    )


@dataclass(frozen=True, repr=False)
class Study(Sequence[Result]):
    """The results of a sweep in order, or of a comparison with the best first."""

    results: list[Result]
    verdict: Verdict
    """The gravest of them."""
    warnings: list[str]
    remarks: list[str]

    @overload
    def __getitem__(self, index: int) -> Result: ...
    @overload
    def __getitem__(self, index: slice) -> list[Result]: ...
    def __getitem__(self, index: int | slice) -> Result | list[Result]:
        return self.results[index]

    def __len__(self) -> int:
        return len(self.results)

    def margins(self, check: str) -> NDArray[np.float64]:
        """That check's margin in each result, or NaN where it has none."""
        rows = [result.checks.get(check) for result in self]
        if not any(rows):
            raise KeyError(f"no result has the check {check!r}")
        return np.array([row.margin if row else math.nan for row in rows], np.float64)

    def values(self, key: str) -> NDArray[np.float64]:
        """A varied key's value in each result, in SI units, or NaN where it is a word."""
        varied = (
            entry for result in self for entry in result.data["study"].get("varied", [])
        )
        found = [
            entry.get("value", math.nan)
            for entry in varied
            if entry["key"] == full_key(key)
        ]
        if not found:
            raise KeyError(f"{key!r} was not varied")
        return np.array(found, np.float64)

    def _rows(self) -> display.Rows:
        rows = [_summarise(result) for result in self.results[:_SHOWN_CHANNELS]]
        if len(self) > len(rows):
            rows.append(("", f"and {len(self) - len(rows)} more", "", "", ""))
        return [
            ("verdict", "channel", "Nyquist loss", "eye height", "not passed"),
            *rows,
        ]

    def __repr__(self) -> str:
        return "\n".join(
            [display.text_table(self._rows()), *map(display.printable, self.remarks)]
        )

    def _repr_html_(self) -> str:
        return (
            display.html_table(self._rows())
            + display.sentences("warning", self.warnings)
            + display.sentences("note", self.remarks)
        )


class Solution:
    """The answer of `solve`. `value` is in SI units, and NaN if nothing passes.

    For a throughput it is the fewest wires, and `data` has the lanes of each signalling.
    """

    def __init__(self, handle: Handle) -> None:
        self.data: Json = json.loads(text_of("lc_solution_format", handle, FORMAT_JSON))
        self.verdict: Verdict = self.data["verdict"]
        self.value: float = library.lc_solution_value(handle)
        check = library.lc_solution_limited_by(handle)
        self.limited_by: str | None = decode(check) if check else None
        self.warnings: list[str] = self.data["warnings"]
        self._text = text_of("lc_solution_format", handle, FORMAT_TEXT)

    def __repr__(self) -> str:
        return self._text.rstrip()

    def _repr_html_(self) -> str:
        return display.sentences("warning", self.warnings) + display.verbatim(
            self._text
        )

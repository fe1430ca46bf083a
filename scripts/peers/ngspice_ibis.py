#!/usr/bin/env python3
"""Compares the pulse of an IBIS driver's linear equivalent with an ngspice run of its tables.

    scripts/peers/ngspice_ibis.py [build/lanecheck [FILE.ibs MODEL GBPS]]

ngspice gets two nonlinear buffers: the I-V tables, scaled by the switching coefficients Ku(t) and
Kd(t) that reproduce the V-t tables, with C_comp on the pad. Both programs drive the mismatched pair
of ngspice_pulse.py through a package at each end. One shift in time is fitted; nothing else is.
The model must be push-pull, with no submodel. Exits 1 past 3 % of the pulse's peak.
"""

import bisect
import re
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import ngspice_pulse as peer

EXAMPLE = Path(__file__).resolve().parents[2] / "data" / "examples" / "chips.ibs"
TOLERANCE = 0.03
LOAD_OHM, LOAD_FARAD = 110.0, 1.5e-12
PACKAGES = {"tx": (0.3, 1.5e-9, 0.4e-12), "rx": (0.5, 1e-9, 0.6e-12)}
SCALES = {"M": 1e6, "k": 1e3, "m": 1e-3, "u": 1e-6, "n": 1e-9, "p": 1e-12, "f": 1e-15}
NUMBER = re.compile(r"([-+]?[\d.]+(?:[eE][-+]?\d+)?)([A-Za-z]?)")
STEP = 2e-12

Points = list[tuple[float, float]]


def number(word: str) -> float:
    found = NUMBER.match(word)
    if not found:
        raise ValueError(f"{word} is no number")
    return float(found[1]) * SCALES.get(found[2], 1)


def value_at(points: Points, x: float) -> float:
    """Straight between the points, and level beyond them."""
    if not points:
        return 0
    after = min(max(bisect.bisect(points, (x, 0)), 1), len(points) - 1)
    (x0, y0), (x1, y1) = points[after - 1], points[after]
    return y0 + (y1 - y0) * min(max((x - x0) / (x1 - x0), 0), 1)


@dataclass(frozen=True)
class Section:
    """One keyword of a model, with the typ column of its lines."""

    keyword: str
    values: dict[str, float]
    points: Points


def read_model(path: Path, name: str) -> list[Section]:
    text = re.sub(r"\|.*", "", path.read_text(errors="replace"))
    found = re.search(
        rf"^\[Model\]\s+{re.escape(name)}\s.*?(?=^\[(?:Model|End)\])",
        text,
        re.MULTILINE | re.DOTALL,
    )
    if not found:
        sys.exit(f"{path} has no model {name}")
    sections = []
    for keyword, body in re.findall(r"^\[(.*?)\]([^[]*)", found[0], re.MULTILINE):
        title = "range " if keyword.lower().endswith("range") else ""
        rows = [line.replace("=", " ").split() for line in (title + body).splitlines()]
        pairs = [row[:2] for row in rows if len(row) > 1 and NUMBER.match(row[1])]
        sections.append(
            Section(
                keyword.lower().replace("_", " "),
                {a.lower(): number(b) for a, b in pairs if not NUMBER.match(a)},
                [(number(a), number(b)) for a, b in pairs if NUMBER.match(a)],
            )
        )
    return sections


class Driver:
    """Its tables, each as the current into the pad against the pad's voltage."""

    def __init__(self, sections: list[Section]) -> None:
        tables = {section.keyword: section.points for section in sections}
        supply = next(
            s.values["range"] for s in sections if s.keyword == "voltage range"
        )
        self.sections = sections
        self.c_comp = sections[0].values["c_comp"]
        self.pullup = sorted((supply - v, i) for v, i in tables["pullup"])
        self.pulldown = tables["pulldown"]
        self.clamps = [
            tables.get("gnd clamp", []),
            sorted((supply - v, i) for v, i in tables.get("power clamp", [])),
        ]

    def balance(self, waveform: Section, time: float) -> tuple[float, float, float]:
        """Kirchhoff's law at the pad, as a, b and c of  a Ku + b Kd = c."""
        volts = value_at(waveform.points, time)
        early, late = (value_at(waveform.points, time + s * STEP / 2) for s in (-1, 1))
        rest = (waveform.values["v_fixture"] - volts) / waveform.values["r_fixture"]
        rest -= self.c_comp * (late - early) / STEP
        rest -= sum(value_at(clamp, volts) for clamp in self.clamps)
        return value_at(self.pullup, volts), value_at(self.pulldown, volts), rest

    def coefficients(self, edge: str, time: float) -> tuple[float, float]:
        """Ku and Kd from two fixtures; with only one, they add up to 1."""
        laws = [
            self.balance(section, time)
            for section in self.sections
            if section.keyword == f"{edge} waveform"
        ]
        (a, b, c), (d, e, f) = [*laws, (1, 1, 1)][:2]
        return (c * e - b * f) / (a * e - b * d), (a * f - c * d) / (a * e - b * d)

    def switching(self, edges: tuple[str, str], time: float, ui: float) -> list[float]:
        """Ku and Kd during one edge at time 0, and the opposite edge 1 UI later."""
        first = self.coefficients(edges[0], time)
        second = self.coefficients(edges[1], time - ui)
        between = self.coefficients(edges[1], -1)
        return [a + b - c for a, b, c in zip(first, second, between)]


def buffer_lines(driver: Driver, wire: str, ui: float) -> list[str]:
    def table(points: Points) -> str:
        pairs = ",\n+ ".join(f"{v:.9g}, {i:.9g}" for v, i in points)
        return f"pwl(v({wire}0), {pairs})"

    edges = ("rising", "falling") if wire == "p" else ("falling", "rising")
    times = [step * STEP for step in range(round(8 * ui / STEP))]
    weights = [driver.switching(edges, time - 2 * ui, ui) for time in times]
    lines = []
    for column, name in enumerate(("u", "d")):
        points = "\n".join(f"+ {t:.6e} {k[column]:.9g}" for t, k in zip(times, weights))
        lines.append(f"v{name}{wire} k{name}{wire} 0 pwl(\n{points})")
    terms = [
        f"v(ku{wire}) * {table(driver.pullup)}",
        f"v(kd{wire}) * {table(driver.pulldown)}",
        *(f"{table([*c, (c[-1][0] + 9, c[-1][1])])}" for c in driver.clamps[:1] if c),
        *(f"{table([(c[0][0] - 9, c[0][1]), *c])}" for c in driver.clamps[1:] if c),
    ]
    return [
        *lines,
        f"b{wire} {wire}0 0 i = {' + '.join(terms)}",
        f"cc{wire} {wire}0 0 {driver.c_comp}",
    ]


def package_lines(end: str, pad: str, pin: str) -> list[str]:
    ohm, henry, farad = PACKAGES[end]
    return [
        f"rk{pad} {pad} k{pad} {ohm}",
        f"lk{pad} k{pad} {pin} {henry}",
        f"ck{pad} {pin} 0 {farad}",
    ]


def netlist(driver: Driver, ui: float) -> str:
    lines = ["an IBIS pair", "ctap tap 0 1u"]
    for w, wire in peer.WIRES.items():
        lines += [
            *buffer_lines(driver, w, ui),
            *package_lines("tx", f"{w}0", f"{w}1"),
            *peer.wire_lines(w, wire),
            *package_lines("rx", f"{w}5", f"{w}4"),
            f"rl{w} {w}5 tap {LOAD_OHM / 2}",
            f"cl{w} {w}5 0 {LOAD_FARAD}",
        ]
    return peer.transient_deck(lines, "v(p5)-v(n5)", 40 * ui)


def main() -> int:
    if len(sys.argv) not in (1, 2, 5):
        sys.exit(__doc__)
    program = Path(sys.argv[1] if sys.argv[1:] else "build/lanecheck").resolve()
    file, model, gbps = sys.argv[2:] or (str(EXAMPLE), "HS_TX", "2.5")
    if not program.is_file() or not shutil.which("ngspice"):
        sys.exit(f"this needs {program}, and ngspice on the PATH")
    ui = 1e-9 / float(gbps)
    keys = {
        "rate": f"{gbps}Gbps",
        "tx.ibis": str(Path(file).resolve()),
        "tx.model": model,
        "rx.z": f"{LOAD_OHM}ohm",
        "rx.c": f"{LOAD_FARAD * 1e12}pF",
    }
    for end, (ohm, henry, farad) in PACKAGES.items():
        keys[f"{end}.package_r"] = f"{ohm}ohm"
        keys[f"{end}.package_l"] = f"{henry * 1e9}nH"
        keys[f"{end}.package_c"] = f"{farad * 1e12}pF"
    driver = Driver(read_model(Path(file), model))
    with tempfile.TemporaryDirectory() as name:
        ours = peer.run_lanecheck(program, Path(name), keys, ui)
        run = peer.run_ngspice(Path(name), netlist(driver, ui))
    # From low to high and back is twice the pulse of one symbol.
    theirs = peer.Waveform(run.seconds, [(v - run.volts[0]) / 2 for v in run.volts])
    difference = peer.largest_difference(ours, theirs, ui)
    peak = max(theirs.volts)
    print(
        f"{model} at {gbps} Gbps: the pulse peaks at {max(ours.volts) * 1e3:.1f} mV, and at "
        f"{peak * 1e3:.1f} mV in ngspice; the largest difference is {difference * 1e3:.2f} mV, "
        f"or {100 * difference / peak:.1f} %"
    )
    return 0 if difference <= TOLERANCE * peak else 1


if __name__ == "__main__":
    sys.exit(main())

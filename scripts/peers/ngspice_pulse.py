#!/usr/bin/env python3
"""Compares lanecheck's pulse response with a transient run of ngspice.

    scripts/peers/ngspice_pulse.py [build/lanecheck]

One synthetic pair is given to both: to lanecheck as a Touchstone file from chain matrices, and to
ngspice as a netlist. Its wires differ, and neither end is matched. lanecheck counts time from its
sampling instant, so one shift in time is fitted; nothing else is. Exits 1 past 1 mV.
"""

import bisect
import cmath
import csv
import math
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

RATE = 2.5e9
UI = 1 / RATE
SWING = 0.2
RISE = 0.3 * UI
SOURCE_OHM, SOURCE_FARAD = 80.0, 1.0e-12
LOAD_OHM, LOAD_FARAD = 125.0, 1.5e-12
PULSE_START = 2 * UI
DURATION = 16e-9
TOLERANCE = 1e-3

Chain = tuple[complex, complex, complex, complex]


@dataclass(frozen=True)
class Wire:
    """A line, a capacitor to ground, a series resistor, and a second line."""

    first_ohm: float
    first_delay: float
    farad: float
    series_ohm: float
    second_ohm: float
    second_delay: float


WIRES = {
    "p": Wire(35, 300e-12, 0.5e-12, 3, 62, 500e-12),
    "n": Wire(38, 310e-12, 0.3e-12, 5, 66, 505e-12),
}


@dataclass(frozen=True)
class Waveform:
    seconds: list[float]
    volts: list[float]

    def at(self, time: float) -> float:
        after = bisect.bisect(self.seconds, time)
        if after == 0:
            return self.volts[0]
        if after == len(self.seconds):
            raise ValueError(f"the transient run ends before {time:g} s")
        share = (time - self.seconds[after - 1]) / (
            self.seconds[after] - self.seconds[after - 1]
        )
        return self.volts[after - 1] + share * (
            self.volts[after] - self.volts[after - 1]
        )

    def peak_time(self) -> float:
        return self.seconds[self.volts.index(max(self.volts))]


def line_chain(ohm: float, angle: float) -> Chain:
    return (
        cmath.cos(angle),
        1j * ohm * math.sin(angle),
        1j * math.sin(angle) / ohm,
        cmath.cos(angle),
    )


def scattering(wire: Wire, hz: float) -> tuple[complex, complex, complex]:
    """S11, S21 and S22 at 50 ohm."""
    omega = 2 * math.pi * hz
    a, b, c, d = line_chain(wire.first_ohm, omega * wire.first_delay)
    rest: list[Chain] = [
        (1, 0, 1j * omega * wire.farad, 1),
        (1, wire.series_ohm, 0, 1),
        line_chain(wire.second_ohm, omega * wire.second_delay),
    ]
    for e, f, g, h in rest:
        a, b, c, d = a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h
    b, c = b / 50, c * 50
    total = a + b + c + d
    return (a + b - c - d) / total, 2 / total, (d + b - c - a) / total


def touchstone() -> str:
    lines = ["# Hz S RI R 50"]
    for hz in range(0, 20_000_000_001, 10_000_000):
        p11, p21, p22 = scattering(WIRES["p"], hz)
        n11, n21, n22 = scattering(WIRES["n"], hz)
        rows = [(p11, p21, 0, 0), (p21, p22, 0, 0), (0, 0, n11, n21), (0, 0, n21, n22)]
        texts = [" ".join(f"{s.real:.10g} {s.imag:.10g}" for s in row) for row in rows]
        lines.append(f"{hz} " + "\n".join(texts))
    return "\n".join(lines) + "\n"


def source_points(height: float) -> str:
    """One unit interval with Gaussian edges, whose 20-80 % time is 1.6832 deviations."""
    spread = math.sqrt(2) * RISE / 1.68324
    points = []
    for step in range(1001):
        time = step * (2 * PULSE_START + UI) / 1000
        since = time - PULSE_START
        level = (math.erf(since / spread) - math.erf((since - UI) / spread)) / 2
        points.append(f"+ {time:.6e} {height * level:.9e}")
    return "\n".join(points)


def wire_lines(w: str, wire: Wire) -> list[str]:
    """From the node `w`1 to `w`4."""
    return [
        f"ta{w} {w}1 0 {w}2 0 z0={wire.first_ohm} td={wire.first_delay} rel=10 abs=1e12",
        f"cm{w} {w}2 0 {wire.farad}",
        f"rm{w} {w}2 {w}3 {wire.series_ohm}",
        f"tb{w} {w}3 0 {w}4 0 z0={wire.second_ohm} td={wire.second_delay} rel=10 abs=1e12",
    ]


def transient_deck(lines: list[str], probe: str, duration: float) -> str:
    control = [f"tran 1p {duration} 0 1p", f"wrdata transient.txt {probe}", "quit"]
    return "\n".join([*lines, ".control", *control, ".endc", ".end", ""])


def netlist() -> str:
    unloaded = SWING * (SOURCE_OHM + 100) / 100
    lines = ["a mismatched pair"]
    for (w, wire), sign in zip(WIRES.items(), (1, -1)):
        lines += [
            f"v{w} {w}0 0 pwl(\n{source_points(sign * unloaded / 2)})",
            f"rs{w} {w}0 {w}1 {SOURCE_OHM / 2}",
            f"cs{w} {w}1 0 {SOURCE_FARAD}",
            *wire_lines(w, wire),
            f"rl{w} {w}4 0 {LOAD_OHM / 2}",
            f"cl{w} {w}4 0 {LOAD_FARAD}",
        ]
    return transient_deck(lines, "v(p4)-v(n4)", DURATION)


def run_ngspice(folder: Path, deck: str) -> Waveform:
    (folder / "pair.cir").write_text(deck)
    subprocess.run(
        ["ngspice", "-b", "pair.cir"], cwd=folder, check=True, capture_output=True
    )
    rows = [
        line.split() for line in (folder / "transient.txt").read_text().splitlines()
    ]
    return Waveform([float(row[0]) for row in rows], [float(row[1]) for row in rows])


def run_lanecheck(
    program: Path, folder: Path, keys: dict[str, str], ui: float
) -> Waveform:
    (folder / "pair.s4p").write_text(touchstone())
    flags = [
        word for key, value in keys.items() for word in ("--set", f"{key}={value}")
    ]
    command = [str(program), "eye", "pair.s4p", *flags, "--out", "out"]
    done = subprocess.run(
        command, cwd=folder, check=False, capture_output=True, text=True
    )
    if done.returncode not in (0, 1):
        sys.exit(f"lanecheck gave no eye:\n{done.stdout}{done.stderr}")
    with (folder / "out" / "pulse.csv").open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["curve"] == "channel"]
    return Waveform(
        [float(row["time_ui"]) * ui for row in rows],
        [float(row["voltage_v"]) for row in rows],
    )


def largest_difference(ours: Waveform, theirs: Waveform, ui: float) -> float:
    """At the best shift within 0.25 UI of the one that lines up the peaks."""
    rough = theirs.peak_time() - ours.peak_time()
    return min(
        max(
            abs(volts - theirs.at(time + shift))
            for time, volts in zip(ours.seconds, ours.volts)
        )
        for shift in (rough + step * ui / 8000 for step in range(-2000, 2001))
    )


def main() -> int:
    program = Path(sys.argv[1] if len(sys.argv) > 1 else "build/lanecheck").resolve()
    if not program.is_file() or not shutil.which("ngspice"):
        sys.exit(f"this needs {program}, and ngspice on the PATH")
    keys = {
        "rate": f"{RATE / 1e9}Gbps",
        "tx.swing": f"{SWING}V",
        "tx.rise": f"{RISE / UI}UI",
        "tx.z": f"{SOURCE_OHM}ohm",
        "tx.c": f"{SOURCE_FARAD * 1e12}pF",
        "rx.z": f"{LOAD_OHM}ohm",
        "rx.c": f"{LOAD_FARAD * 1e12}pF",
    }
    with tempfile.TemporaryDirectory() as name:
        ours = run_lanecheck(program, Path(name), keys, UI)
        theirs = run_ngspice(Path(name), netlist())
    difference = largest_difference(ours, theirs, UI)
    echo = max(
        abs(volts) for time, volts in zip(ours.seconds, ours.volts) if time > 1.5 * UI
    )
    print(
        f"{len(ours.volts)} points over {(ours.seconds[-1] - ours.seconds[0]) / UI:.0f} UI, "
        f"with a peak of {max(ours.volts) * 1e3:.1f} mV and echoes of {echo * 1e3:.1f} mV: "
        f"the largest difference from ngspice is {difference * 1e3:.3f} mV"
    )
    return 0 if difference <= TOLERANCE else 1


if __name__ == "__main__":
    sys.exit(main())

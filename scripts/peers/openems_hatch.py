#!/usr/bin/python3
"""Compares the cross-hatched plane of lanecheck's `fpc` model with openEMS, a full-wave solver.

    scripts/peers/openems_hatch.py [build/lanecheck [CASE...]]

Needs Debian's openems and python3-openems, and about ten seconds for each case. Half of a pair is
simulated beside an electric wall, over a solid plane and then over a hatched one on the same mesh.
The ratios of the differential impedance and of the delay are compared, so that the mesh's own
error cancels. Exits 1 if one is more than 5 % off.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

# Debian's openEMS still uses these aliases, which numpy has dropped.
for alias in (float, int, complex):
    vars(np).setdefault(alias.__name__, alias)

from CSXCAD import ContinuousStructure
from CSXCAD.CSProperties import CSPropMetal
from openEMS import openEMS

DK = 3.3
COVER = 50  # um of the same dielectric on each side
CELL = 25  # um, along and across the pair
HZ = 3e9
TOLERANCE = 0.05


@dataclass(frozen=True)
class Case:
    """Sizes in um. The hatch runs at 45 degrees, and repeats along the pair every `period`."""

    width: int
    spacing: int
    height: int
    period: int
    metal: int  # the part of the period that crosses a strip

    @property
    def hatch_pitch(self) -> float:
        return self.period / math.sqrt(2)

    @property
    def hatch_width(self) -> float:
        return self.metal / math.sqrt(2)


CASES = {
    "fit-1": Case(100, 100, 50, 600, 150),
    "fit-2": Case(75, 100, 25, 500, 200),
    "fit-3": Case(150, 150, 100, 800, 200),
    "fit-4": Case(100, 100, 25, 900, 150),
    "test-1": Case(75, 100, 50, 400, 150),
    "test-2": Case(100, 100, 25, 700, 150),
    "test-3": Case(125, 100, 50, 1000, 300),
    "test-4": Case(100, 150, 75, 600, 250),
}


def widening(start: float, first: float, reach: float) -> list[float]:
    """Mesh lines from `start`, in steps that grow from `first`, which gives the direction."""
    lines, step = [start], first
    while abs(lines[-1] - start) < reach:
        step *= 1.5
        lines.append(lines[-1] + step)
    return lines[1:]


def add_plane(metal: CSPropMetal, case: Case, length: float, side: float, hatched: bool) -> None:
    """The plane is solid under the ports, at its edge, and wherever it is not hatched."""
    metal.AddBox([-200, 0, 0], [0, side + 100, 0], priority=5)
    metal.AddBox([length, 0, 0], [length + 200, side + 100, 0], priority=5)
    metal.AddBox([0, side if hatched else 0, 0], [length, side + 100, 0], priority=5)
    half = case.metal / 2 + 1
    for start in range(-2 * case.period, int(length) + 2 * case.period, case.period):
        for slope in (1, -1):
            far = start + slope * side
            corners = [[start - half, start + half, far + half, far - half], [0, 0, side, side]]
            metal.AddPolygon(corners, "z", 0, priority=5)


def build(case: Case, hatched: bool) -> ContinuousStructure:
    """x runs along the pair, y across it from the wall, and z up from the plane."""
    length, side, top = 4 * case.period, case.period, case.height
    inner, outer = case.spacing / 2, case.spacing / 2 + case.width
    model = ContinuousStructure()
    grid = model.GetGrid()
    grid.SetDeltaUnit(1e-6)
    grid.SetLines("x", np.arange(-200, length + 201, CELL))
    grid.SetLines("y", [*np.arange(0, side + 1, CELL), *widening(side, CELL, 300)])
    fine = np.arange(-COVER, top + COVER + 1, CELL / 2)
    outside = [*widening(fine[0], -CELL / 2, 600), *widening(fine[-1], CELL / 2, 600)]
    grid.SetLines("z", sorted([*fine, *outside]))
    film = model.AddMaterial("film", epsilon=DK)
    film.AddBox([-200, 0, -COVER], [length + 200, 2 * side + 600, top + COVER], priority=0)
    metal = model.AddMetal("metal")
    add_plane(metal, case, length, side, hatched)
    metal.AddBox([-100, inner, top], [length + 100, outer, top], priority=10)
    for x in (-100, length + 100):
        load = model.AddLumpedElement(f"load{x}", ny=2, caps=True, R=50)
        load.AddBox([x, inner, 0], [x, outer, top], priority=8)
    source = model.AddExcitation("source", exc_type=0, exc_val=[0, 0, -1])
    source.AddBox([-100, inner, 0], [-100, outer, top], priority=8)
    for end, x in enumerate((case.period, 3 * case.period)):
        model.AddProbe(f"v{end}", p_type=0, weight=-1).AddBox([x, 0, top], [x, inner, top])
        for half in (-1, 1):
            at = x + half * CELL / 2
            probe = model.AddProbe(f"i{end}{half}", p_type=1, norm_dir=0)
            probe.AddBox(
                [at, inner - CELL / 2, top - CELL / 4], [at, outer + CELL / 2, top + CELL / 4]
            )
    return model


def phasor(path: Path) -> complex:
    samples: NDArray[np.float64] = np.loadtxt(path, comments="%")
    return complex(np.exp(-2j * np.pi * HZ * samples[:, 0]) @ samples[:, 1])


def simulate(case: Case, hatched: bool) -> tuple[float, float]:
    """The differential impedance and the delay per metre, over the two middle periods."""
    solver = openEMS(NrTS=9000, EndCriteria=1e-6)
    solver.SetGaussExcite(0, 30e9)
    solver.SetBoundaryCond(["PMC", "PMC", "PEC", "PMC", "PMC", "PMC"])
    solver.SetCSX(build(case, hatched))
    home = Path.cwd()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        solver.Run(name, verbose=0, numThreads=1)
        os.chdir(home)
        v = [phasor(folder / f"v{end}") for end in (0, 1)]
        i = [sum(phasor(folder / f"i{end}{half}") for half in (-1, 1)) / 2 for end in (0, 1)]
    # Of a symmetric two-port: Z tanh(gamma l / 2), and tanh(gamma l / 2) / Z.
    series = ((v[0] - v[1]) / (i[0] + i[1])).imag
    shunt = ((i[0] - i[1]) / (v[0] + v[1])).imag
    angle = 2 * math.atan(math.sqrt(series * shunt))
    return 2 * math.sqrt(series / shunt), angle / (2 * math.pi * HZ * 2 * case.period * 1e-6)


def model_of(program: str, case: Case, hatched: bool) -> tuple[float, float]:
    hatch = f"hatched,hatch_pitch={case.hatch_pitch}um,hatch_width={case.hatch_width}um"
    segment = (
        f"fpc:length=1m,width={case.width}um,spacing={case.spacing}um,height={case.height}um,"
        f"thickness=1um,coverlay={COVER // 2}um,adhesive={COVER // 2}um,dk={DK},adhesive_dk={DK},"
        f"ground_gap=off,plane={hatch if hatched else 'solid'}"
    )
    info = json.loads(subprocess.check_output([program, "info", segment, "--json"]))
    return info["impedance"]["differential_ohm"], info["delay_s"]


def main() -> int:
    program = sys.argv[1] if sys.argv[1:] else "build/lanecheck"
    rows, worst = [], 0.0
    for name in sys.argv[2:] or CASES:
        case = CASES[name]
        full_wave = np.divide(simulate(case, True), simulate(case, False))
        modelled = np.divide(model_of(program, case, True), model_of(program, case, False))
        rows.append(f"{name:8}{full_wave.round(3)!s:16}{modelled.round(3)}")
        worst = max(worst, *abs(modelled / full_wave - 1))
    print("Impedance and delay, hatched over solid:", "        openEMS         lanecheck", sep="\n")
    print(*rows, f"largest error {worst:.1%}", sep="\n")
    return int(worst > TOLERANCE)


if __name__ == "__main__":
    sys.exit(main())

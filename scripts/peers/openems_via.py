#!/usr/bin/env python3
"""Usage: scripts/peers/openems_via.py [NAME...]. Full-wave references for the via model.

Simulates the differential mode of each via pair below with openEMS (Debian: openems and
python3-openems), in about a minute each, and prints its row for tests/model/lumped/test_via_peer.c.
Metal is perfect and thin, the board is lossless, and a ground via stands one pitch outside each
barrel. The ports are at the pads' edges, at 100 ohm differential. Lengths are in mm.
"""

import os
import sys
import tempfile
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

# openEMS 0.0.35 uses these old aliases as it is imported.
vars(np).update(float=float, int=int, complex=complex)

from CSXCAD import ContinuousStructure
from openEMS import openEMS

Array = NDArray[Any]

DK = 4.2
CELL = 0.025  # round the via
FEED_CELL = 0.2
INNER_PLANE, OUTER_PLANE, SOURCE, WALL = (
    1.4,
    2.2,
    2.6,
    4.0,
)  # distances along each trace
HZ = np.array([1.5e9, 3e9, 4.5e9])


@dataclass(frozen=True)
class Via:
    drill: float
    pad: float
    antipad: float
    pitch: float
    board: float
    length: float
    planes: tuple[float, ...]
    widths: tuple[float, float] = (0.15, 0.15)  # of the two traces, for about 50 ohm


EIGHT_LAYERS = (0.1, 0.4, 0.7, 0.9, 1.2, 1.5)
VIAS = {
    "prepreg": Via(0.3, 0.5, 0.9, 1.0, 1.6, 1.6, (0.2, 1.4), (0.3, 0.3)),
    "merged": Via(0.2, 0.45, 1.1, 0.7, 1.6, 1.6, (0.1, 0.5, 1.1, 1.5)),
    "open": Via(0.3, 0.55, 1.5, 1.6, 1.6, 0.25, (0.1, 0.4, 1.2, 1.5), (0.15, 0.1)),
    "small": Via(0.15, 0.35, 0.6, 0.65, 1.0, 1.0, (0.1, 0.4, 0.6, 0.9)),
    "deep": Via(0.25, 0.5, 0.8, 1.0, 1.6, 1.35, EIGHT_LAYERS, (0.15, 0.1)),
    "fat": Via(0.4, 0.7, 0.9, 1.2, 1.6, 1.6, (0.2, 1.4), (0.3, 0.3)),
    "offset": Via(0.25, 0.45, 0.7, 0.9, 1.6, 0.65, (0.1, 0.8, 1.5)),
    "thin": Via(0.2, 0.4, 0.7, 0.9, 0.8, 0.8, (0.1, 0.7)),
    "tight": Via(0.3, 0.5, 0.8, 0.65, 2.0, 0.35, (0.2, 0.5, 1.5, 1.8), (0.3, 0.1)),
    "middle": Via(
        0.25,
        0.5,
        0.9,
        1.0,
        2.4,
        1.15,
        (0.1, 0.4, 0.7, 1.0, 1.3, 1.7, 2.0, 2.3),
        (0.15, 0.1),
    ),
    "low": Via(0.3, 0.6, 1.0, 1.0, 1.6, 1.35, (0.1, 1.2, 1.5), (0.15, 0.1)),
    "long": Via(
        0.2, 0.45, 0.75, 0.8, 2.4, 2.4, (0.1, 0.4, 0.7, 1.0, 1.4, 1.7, 2.0, 2.3)
    ),
}


def axis(stops: list[tuple[float, float]]) -> Array:
    """Mesh lines through each (position, largest cell up to the next position)."""
    pieces = [
        np.linspace(
            start, end, int(np.ceil((end - start) / cell - 1e-6)), endpoint=False
        )
        for (start, cell), (end, _) in pairwise(stops)
        if end > start
    ]
    return np.concatenate([*pieces, [stops[-1][0]]])


def mesh(via: Via) -> tuple[Array, Array, Array]:
    """x runs along the traces, y from the pair's plane of symmetry, and z down into the board."""
    fine = CELL * np.ceil(via.pad / 2 / CELL + 1 - 1e-6)
    rim = max(via.antipad / 2, fine)
    half = axis([(0, CELL), (fine, 2 * CELL), (rim, 0.1), (1.0, FEED_CELL), (WALL, 0)])
    centre = via.pitch / 2
    ground = centre + via.pitch
    y = axis(
        [
            (0, 2 * CELL),
            (centre - fine, CELL),
            (centre + fine, 2 * CELL),
            (centre + rim, 0.1),
        ]
        + [(ground + via.drill, 0.25), (ground + 1.2, 0)]
    )
    layers = sorted({0, via.length, via.board, *via.planes})
    air = [
        (via.board, 0.05),
        (via.board + 0.1, 0.1),
        (via.board + 0.3, 0.25),
        (via.board + 1.3, 0),
    ]
    z = axis(
        [
            (-1.3, 0.25),
            (-0.3, 0.1),
            (-0.1, 0.05),
            *((d, 0.05) for d in layers[:-1]),
            *air,
        ]
    )
    return np.concatenate([-half[:0:-1], half]), y, z


def draw_board(shapes: Any, via: Via, width: float) -> Any:
    board, metal = shapes.AddMaterial("board", epsilon=DK), shapes.AddMetal("copper")
    centre = via.pitch / 2

    def rod(
        kind: Any, y: float, top: float, bottom: float, diameter: float, rank: int
    ) -> None:
        kind.AddCylinder(
            [0, y, top - 1e-3], [0, y, bottom + 1e-3], diameter / 2, priority=rank
        )

    board.AddBox([-WALL, 0, 0], [WALL, width, via.board], priority=0)
    for depth in via.planes:
        metal.AddBox([-WALL, 0, depth], [WALL, width, depth], priority=1)
        rod(board, centre, depth, depth, via.antipad, 2)
    rod(metal, centre, 0, via.board, via.drill + CELL / 3, 3)
    rod(metal, centre + via.pitch, via.planes[0], via.planes[-1], via.drill + CELL, 3)
    for depth in {0, via.length, via.board}:
        rod(metal, centre, depth, depth, via.pad + 1e-3, 3)
    return metal


def draw_trace(shapes: Any, metal: Any, via: Via, port: int, driven: bool) -> None:
    """The trace, its source, and probes of its voltage and current at two planes."""
    side, depth = (-1, 0.0) if port == 0 else (1, via.length)
    left, right = (
        via.pitch / 2 + way * (via.widths[port] / 2 + 1e-4) for way in (-1, 1)
    )
    centre = via.pitch / 2
    metal.AddBox([side * WALL, left, depth], [0, right, depth], priority=3)
    grounds = [p for p in via.planes if p < depth][-1:] + [
        p for p in via.planes if p > depth
    ][:1]
    for number, ground in enumerate(grounds):
        sign = np.sign(ground - depth)
        top, bottom = sorted((depth, ground))
        if driven:
            source = shapes.AddExcitation(
                f"source{number}", exc_type=0, exc_val=[0, 0, sign]
            )
            source.AddBox([side * SOURCE, left, top], [side * SOURCE, right, bottom])
        for plane, x in enumerate((side * INNER_PLANE, side * OUTER_PLANE)):
            probe = shapes.AddProbe(f"v{port}{plane}{number}", p_type=0, weight=sign)
            probe.AddBox([x, centre, top], [x, centre, bottom])
    for plane, x in enumerate((side * INNER_PLANE, side * OUTER_PLANE)):
        for number, at in enumerate((x - FEED_CELL / 2, x + FEED_CELL / 2)):
            probe = shapes.AddProbe(
                f"i{port}{plane}{number}", p_type=1, weight=-side, norm_dir=0
            )
            probe.AddBox(
                [at, left - 1.4 * CELL, depth - CELL],
                [at, right + 1.4 * CELL, depth + CELL],
            )


def spectrum(folder: Path, prefix: str) -> Array:
    """The mean of the probes whose names start so."""
    records = [np.loadtxt(path, comments="%") for path in folder.glob(prefix + "?")]
    spectra = [np.exp(-2j * np.pi * np.outer(HZ, r[:, 0])) @ r[:, 1] for r in records]
    return np.asarray(np.mean(spectra, axis=0))


def simulate(via: Via, driven: int) -> Array:
    """[port, plane, frequency, voltage or current towards the via]"""
    solver = openEMS(NrTS=12000, EndCriteria=1e-5)
    solver.SetGaussExcite(0, 25e9)
    solver.SetBoundaryCond(["PML_6", "PML_6", "PEC", "MUR", "MUR", "MUR"])
    shapes = ContinuousStructure()
    solver.SetCSX(shapes)
    lines = mesh(via)
    shapes.GetGrid().SetDeltaUnit(1e-3)
    for name, positions in zip("xyz", lines, strict=True):
        shapes.GetGrid().SetLines(name, positions)
    metal = draw_board(shapes, via, lines[1][-1])
    for port in (0, 1):
        draw_trace(shapes, metal, via, port, port == driven)
    with tempfile.TemporaryDirectory() as name:
        solver.Run(name, verbose=0, numThreads=1)
        os.chdir(tempfile.gettempdir())  # Run() leaves the process in the folder
        waves = [
            [
                [spectrum(Path(name), f"{kind}{port}{plane}") for kind in "vi"]
                for plane in (0, 1)
            ]
            for port in (0, 1)
        ]
    return np.array(waves).swapaxes(2, 3)


def sdd11(via: Via) -> Array:
    """The two runs give the ABCD matrix of each trace between its planes. A power of that matrix
    carries the voltage and current on to the pad's edge."""
    runs = np.stack([simulate(via, driven) for driven in (0, 1)], axis=-1)
    inner, outer = runs[:, 0], runs[:, 1]
    values, vectors = np.linalg.eig(inner @ np.linalg.inv(outer))
    power = (INNER_PLANE - via.pad / 2) / (OUTER_PLANE - INNER_PLANE)
    at_pads = (vectors * values[..., None, :] ** power) @ np.linalg.inv(vectors) @ inner
    volts, amps = (at_pads[:, :, kind].swapaxes(0, 1) for kind in (0, 1))
    return np.asarray(((volts - 50 * amps) @ np.linalg.inv(volts + 50 * amps))[:, 0, 0])


def row(name: str, via: Via) -> str:
    sizes = {
        key: getattr(via, key) for key in ("drill", "pad", "antipad", "pitch", "length")
    }
    sizes["stub"] = via.board - via.length
    keys = ",".join(f"{key}={value:g}mm" for key, value in sizes.items())
    planes = "+".join(f"{depth:g}mm" for depth in via.planes)
    terms = ", ".join(f"{term.real:.4f} + {term.imag:.4f} * I" for term in sdd11(via))
    return f'{{"{name}", "{keys}", "{planes}", {{{terms.replace("+ -", "- ")}}}}},'


if __name__ == "__main__":
    print(*[row(name, VIAS[name]) for name in sys.argv[1:] or VIAS], sep="\n")

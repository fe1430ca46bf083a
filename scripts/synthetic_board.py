#!/usr/bin/env python3
"""Synthetic KiCad boards, for the example, the tests and the benchmark.

scripts/synthetic_board.py example data/examples/camera.kicad_pcb
scripts/synthetic_board.py large FILE

Lengths are in mm, and a place is x + yj with y pointing down.
"""

import cmath
import math
import sys
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

COPPER = ("F.Cu", "In1.Cu", "In2.Cu", "B.Cu")
# JLCPCB's JLC04161H-3313, as in data/stackups: thickness and dk of each dielectric.
DIELECTRICS = (("prepreg", 0.0994, 4.1), ("core", 1.265, 4.6), ("prepreg", 0.0994, 4.1))
WIDTH, PITCH = 0.16, 0.34


def xy(place: complex) -> str:
    return f"{round(place.real, 6):.10g} {round(place.imag, 6):.10g}"


def rectangle(low: complex, high: complex) -> list[complex]:
    return [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]


def ring(
    centre: complex, radius: float, stretch: float = 0, corners: int = 16
) -> list[complex]:
    """From its leftmost corner; `stretch` draws it out along y, round a pair of vias."""
    turns = (
        cmath.rect(radius, math.pi * (1 + 2 * i / corners)) for i in range(corners)
    )
    return [
        centre + turn + 0.5j * stretch * round(math.tanh(1e6 * turn.imag))
        for turn in turns
    ]


def stackup(mask: float = 0.015) -> str:
    lines = [
        f'(layer "F.Mask" (type "Top Solder Mask") (thickness {mask}) (epsilon_r 3.8))'
    ]
    for index, name in enumerate(COPPER):
        copper = 0.0152 if name.startswith("In") else 0.035
        lines.append(f'(layer "{name}" (type "copper") (thickness {copper}))')
        for kind, thickness, dk in DIELECTRICS[index : index + 1]:
            lines.append(
                f'(layer "dielectric {index + 1}" (type "{kind}") (thickness {thickness})'
                f" (epsilon_r {dk}) (loss_tangent 0.0168))"
            )
    lines.append(
        f'(layer "B.Mask" (type "Bottom Solder Mask") (thickness {mask}) (epsilon_r 3.8))'
    )
    return "(stackup\n    " + "\n    ".join(lines) + ")"


class Board:
    """A four-layer board in the format of KiCad 6."""

    def __init__(self) -> None:
        self.stackup = stackup()
        self.nets = [""]
        self.items: list[str] = []
        self.parts: dict[str, tuple[str, list[str]]] = {}

    def net(self, name: str) -> int:
        if name not in self.nets:
            self.nets.append(name)
        return self.nets.index(name)

    def pad(
        self,
        part: str,
        net: str,
        at: complex,
        layer: str = "F.Cu",
        size: complex = complex(WIDTH, WIDTH),
        value: str = "synthetic",
    ) -> None:
        pads = self.parts.setdefault(part, (value, []))[1]
        pads.append(
            f'(pad "{len(pads) + 1}" smd rect (at {xy(at)}) (size {xy(size)})'
            f' (layers "{layer}") (net {self.net(net)} "{net}"))'
        )

    def track(
        self,
        net: str,
        places: Sequence[complex],
        layer: str = "F.Cu",
        width: float = WIDTH,
    ) -> None:
        self.items += [
            f"(segment (start {xy(start)}) (end {xy(end)}) (width {width})"
            f' (layer "{layer}") (net {self.net(net)}))'
            for start, end in pairwise(places)
        ]

    def via(self, net: str, at: complex) -> None:
        self.items.append(
            f'(via (at {xy(at)}) (size 0.45) (drill 0.2) (layers "F.Cu" "B.Cu")'
            f" (net {self.net(net)}))"
        )

    def wire(
        self, net: str, places: Sequence[complex], ends: tuple[str, str] = ("U1", "J1")
    ) -> None:
        """On the top layer, with a pad at each end."""
        self.pad(ends[0], net, places[0])
        self.pad(ends[1], net, places[-1])
        self.track(net, places)

    def plane(
        self,
        layer: str,
        low: complex,
        high: complex,
        holes: Sequence[Sequence[complex]] = (),
        net: str = "GND",
    ) -> None:
        """Each hole is joined to the left edge by a slit, as KiCad does it."""
        drawn = rectangle(low, high)
        corners = list(drawn)
        for hole in sorted(holes, key=lambda hole: -hole[0].imag):
            edge = complex(low.real, hole[0].imag)
            corners += [edge, hole[0], *hole[::-1], edge]
        outline, fill = (
            " ".join(f"(xy {xy(at)})" for at in pts) for pts in (drawn, corners)
        )
        self.items.append(
            f'(zone (net {self.net(net)}) (net_name "{net}") (layer "{layer}")'
            " (connect_pads (clearance 0.15)) (min_thickness 0.1) (filled_areas_thickness no)"
            f" (fill yes (thermal_gap 0.3) (thermal_bridge_width 0.3))\n    (polygon (pts {outline}))"
            f'\n    (filled_polygon (layer "{layer}") (pts {fill})))'
        )

    def edge(self, low: complex, high: complex) -> None:
        self.items.append(
            f'(gr_rect (start {xy(low)}) (end {xy(high)}) (layer "Edge.Cuts") (width 0.1))'
        )

    def text(self) -> str:
        layers = " ".join(
            f'({number} "{name}" signal)'
            for number, name in zip((0, 1, 2, 31), COPPER, strict=True)
        )
        lines = [
            "(kicad_pcb (version 20211014) (generator synthetic)",
            "(general (thickness 1.6))",
            '(title_block (title "Synthetic: no real product"))',
            (
                f'(layers {layers}\n    (37 "F.SilkS" user) (38 "B.Mask" user) (39 "F.Mask" user)'
                ' (44 "Edge.Cuts" user))'
            ),
            f"(setup {self.stackup})",
            *(f'(net {number} "{name}")' for number, name in enumerate(self.nets)),
        ]
        for reference, (value, pads) in self.parts.items():
            lines.append(
                '(footprint "synthetic" (layer "F.Cu") (at 0 0)'
                f'\n    (fp_text reference "{reference}" (at 0 0) (layer "F.SilkS") hide)'
                f'\n    (fp_text value "{value}" (at 0 0) (layer "F.SilkS") hide)'
                + "".join(f"\n    {pad}" for pad in pads)
                + ")"
            )
        return "\n  ".join(lines + self.items) + "\n)\n"


def camera_lane(
    board: Board, name: str, y: float, length: float, detour: float
) -> list[complex]:
    """From U1 on the top, through a via pair, to J1 underneath. Returns the vias' antipad."""
    for sign, net in ((-1, f"{name}_P"), (1, f"{name}_N")):
        near, wide = (y + sign * PITCH / 2) * 1j, (y + sign * 0.35) * 1j
        bump = [
            13 + near,
            13 + near - 0.5j * detour,
            14 + near - 0.5j * detour,
            14 + near,
        ]
        top = [
            10 + wide,
            11 + wide,
            11.2 + near,
            *(bump if detour and sign < 0 else []),
        ]
        board.track(net, [*top, 23.5 + near, 23.7 + wide, 24 + wide])
        board.via(net, 24 + wide)
        end = 10 + length
        bottom = [
            24 + wide,
            24.3 + wide,
            24.5 + near,
            end - 1.4 + near,
            end - 1.2 + wide,
        ]
        board.track(net, [*bottom, end + wide], "B.Cu")
        board.pad("U1", net, 10 + wide, size=0.3 + 0.3j, value="sensor")
        board.pad("J1", net, end + wide, "B.Cu", 1 + 0.3j, "connector")
        board.via("GND", 24 + (y + sign * 1.15) * 1j)
    return ring(24 + y * 1j, 0.4, 0.7)


def camera(names: Sequence[str], length: float, detour: float = 0) -> Board:
    """The P wire of the first lane is too long by `detour`."""
    board = Board()
    holes = [
        camera_lane(
            board, f"CSI_{name}", 15 + 3 * index, length, 0 if index else detour
        )
        for index, name in enumerate(names)
    ]
    low, high = 5 + 10j, complex(length + 15, 17 + 3 * len(names))
    board.plane("In1.Cu", low, high, holes)
    board.plane("In2.Cu", low, high, holes)
    board.edge(low - 0.5 - 0.5j, high + 0.5 + 0.5j)
    return board


def example() -> Board:
    return camera(("D0", "CLK", "D1"), 35, 1.3)


def large() -> Board:
    """3 MB: five lanes of 200 mm between side ground, among a thousand antipads."""
    board = camera(("D0", "D1", "CLK", "D2", "D3"), 200)
    for index in range(4):
        board.plane(
            "B.Cu", complex(26, 15.6 + 3 * index), complex(205, 17.4 + 3 * index)
        )
    for layer in COPPER:
        places = [
            complex(6 + 2 * (i % 100), 35 + 2 * (i // 100) + i % 100 / 100)
            for i in range(1000)
        ]
        board.plane(
            layer, 5 + 33j, 215 + 60j, [ring(at, 0.4, corners=28) for at in places]
        )
    for index in range(4000):
        start = complex(6 + index % 100 * 2, 61 + index // 100 * 0.4)
        board.track(f"SIGNAL{index % 400}", [start, start + 1.5])
    return board


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in ("example", "large"):
        sys.exit(__doc__)
    Path(sys.argv[2]).write_text(
        (example if sys.argv[1] == "example" else large)().text()
    )

"""Reads a gnuplot SVG back as a reader does: each mark's place, by the tick labels beside it."""

import math
import re
from dataclasses import dataclass, field
from xml.etree import ElementTree

AXIS_COLOUR = (110, 119, 129)
LONGEST_TICK = 8  # pixels


def pairs(text):
    return [(float(x), float(y)) for x, y in re.findall(r"(-?[\d.]+),(-?[\d.]+)", text)]


def colour_of(element):
    for name in "fill", "stroke", "color":
        if element.get(name, "").startswith("rgb"):
            return tuple(map(int, re.findall(r"\d+", element.get(name))))
    return None


def hue(colour):
    red, green, blue = colour
    return (
        "green" if green > max(red, blue) else "red" if red > 1.05 * green else "other"
    )


def tag(element):
    return element.tag.rpartition("}")[2]


def bounds(points):
    """Left, right, bottom and top."""
    xs, ys = zip(*points, strict=True)
    return min(xs), max(xs), min(ys), max(ys)


@dataclass
class Layer:
    """What one part of a `plot` command drew, in the units of the axes."""

    title: str = ""
    colour: tuple = ()
    points: list = field(default_factory=list)
    polygons: list = field(default_factory=list)
    labels: list = field(default_factory=list)


class Drawing:
    """An axis with words at its ticks gives the nearest word; one of powers of ten, their log."""

    def __init__(self, path):
        root = ElementTree.parse(path).getroot()
        self.text = " ".join(" ".join(root.itertext()).split())
        self.x_ticks, self.panels = [], []
        self._read_axes(root)
        self.panels = [ticks for ticks in self.panels if len(ticks) > 1]
        groups = [g for g in root.iter() if "gnuplot_plot" in g.get("id", "")]
        self.layers = [self._read_layer(group) for group in groups]
        within = {element for group in groups for element in group.iter()}
        self.backdrops = [
            self._convert(pairs(element.get("points")))
            for element in root.iter()
            if tag(element) == "polygon" and element not in within
        ]

    def __getitem__(self, title):
        (layer,) = (layer for layer in self.layers if layer.title == title)
        return layer

    def polygons(self):
        return [polygon for layer in self.layers for polygon in layer.polygons]

    def _read_axes(self, root):
        for parent in root.iter():
            for element, after in zip(parent, [*parent[1:], None], strict=False):
                if tag(element) != "path" or colour_of(element) != AXIS_COLOUR:
                    continue
                ends = pairs(element.get("d"))
                if len(ends) < 2:
                    continue
                if (
                    len(ends) == 5
                    and ends[0][0] == ends[1][0]
                    and ends[1][1] == ends[2][1]
                ):
                    self.right = ends[2][0]
                elif after is not None and math.dist(*ends[:2]) < LONGEST_TICK:
                    self._add_tick(*ends[:2], "".join(after.itertext()).strip())

    def _add_tick(self, start, end, label):
        if start[0] == end[0] and label:
            self.x_ticks.append((start[0], label))
        elif label and start[0] < 200:  # further right is the scale of colours
            if not self.panels or start[1] > self.panels[-1][-1][0]:
                self.panels.append([])
            self.panels[-1].append((start[1], label))

    @staticmethod
    def _value(ticks, pixel):
        try:
            values = [float(label) for _, label in ticks]
        except ValueError:
            return min(ticks, key=lambda tick: abs(tick[0] - pixel))[1]
        if any("e-" in label for _, label in ticks):
            values = [math.log10(value) for value in values]
        share = (pixel - ticks[0][0]) / (ticks[-1][0] - ticks[0][0])
        return values[0] + share * (values[-1] - values[0])

    def _convert(self, pixels):
        if not pixels:
            return []
        middle = sum(y for _, y in pixels) / len(pixels)
        panel = min(self.panels, key=lambda p: abs((p[0][0] + p[-1][0]) / 2 - middle))
        return [
            (self._value(self.x_ticks, x), self._value(panel, y)) for x, y in pixels
        ]

    def _read_layer(self, group):
        layer, pixels = Layer(), []
        for element in group.iter():
            kind = tag(element)
            place = (
                element.get("d") or element.get("points") or element.get("transform")
            )
            found = pairs(place or "")
            inside = [point for point in found if point[0] <= self.right + 0.5]
            if kind == "g" and found:
                words = "".join(element.itertext()).strip()
                if inside:
                    layer.labels.append((*self._convert(inside)[0], words))
                else:
                    layer.title = words
            elif kind == "polygon" and inside:
                layer.polygons.append(self._convert(inside))
            else:
                pixels += inside
            if kind in ("path", "polygon", "use") and inside:
                layer.colour = colour_of(element)
        layer.points = self._convert(pixels)
        return layer

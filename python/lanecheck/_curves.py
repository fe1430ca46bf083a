"""What the plots draw, as arrays."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Curve:
    label: str
    x: NDArray[np.float64]
    y: NDArray[np.float64]

    def __repr__(self) -> str:
        return f"<Curve {self.label}: {self.x.size} points>"


@dataclass(frozen=True, eq=False, repr=False)
class Eye:
    """The tightest lane's eye. Times are in UI from the mask's centre."""

    lane: int
    ui: NDArray[np.float64]
    volts: NDArray[np.float64]
    density: NDArray[np.float64]
    """The hits of the bit-by-bit simulation, indexed by `volts` and `ui`."""
    thresholds: NDArray[np.float64]
    contours: dict[float, list[Curve]]
    """For each BER, the outline of each opening: UI against volts."""
    bathtub: Curve
    pulse: Curve
    cursors: Curve

    def __repr__(self) -> str:
        return f"<Eye of lane {self.lane}: {self.volts.size} by {self.ui.size} cells>"


def _array(numbers: list[Any]) -> NDArray[np.float64]:
    return np.array(numbers, np.float64)  # null becomes NaN


def curve_of(fields: dict[str, Any]) -> Curve:
    return Curve(fields["label"], _array(fields["x"]), _array(fields["y"]))


def eye_of(fields: dict[str, Any]) -> Eye:
    density = _array(fields["density"]) if fields["density"] else np.empty((0, 0))
    contours: dict[float, list[Curve]] = {}
    for contour in fields["contours"]:
        contours.setdefault(contour["ber"], []).append(curve_of(contour))
    (first, last), (bottom, top) = _array(fields["span_ui"]), _array(fields["span_v"])
    return Eye(
        lane=fields["lane"],
        ui=np.linspace(first, last, density.shape[1]),
        volts=np.linspace(bottom, top, density.shape[0]),
        density=density,
        thresholds=_array(fields["thresholds_v"]),
        contours=contours,
        bathtub=curve_of(fields["bathtub"]),
        pulse=curve_of(fields["pulse"]),
        cursors=curve_of(fields["cursors"]),
    )

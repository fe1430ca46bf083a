#!/usr/bin/env python3
"""Compares `fixture=` with scikit-rf's impedance-corrected 2x-thru method, and with the truth.

Needs numpy and scikit-rf. The pairs are synthetic, made of exact lines and pads. Each fixture of
the measurement differs in impedance from the 2x-thru. Prints the largest errors up to 5 GHz, and
exits 1 if lanecheck's error in Sdd21 exceeds scikit-rf's by more than 0.02 dB.
"""

import subprocess
import sys
import tempfile
import warnings
from dataclasses import dataclass
from functools import reduce
from pathlib import Path

import numpy as np
import skrf
from numpy.typing import NDArray
from scikit_rf import program_to_check
from skrf.calibration.deembedding import IEEEP370_MM_ZC_2xThru

MOST_EXCESS_DB = 0.02
JUDGED_HZ = 5e9

Matrices = NDArray[np.complex128]
Frequencies = NDArray[np.float64]


@dataclass(frozen=True)
class Case:
    name: str
    top_hz: float = 20e9
    fixture_s: float = 250e-12
    pad_f: float = 0.15e-12
    left_ohm: float = 47  # of one wire in the odd mode; the 2x-thru has 50
    right_ohm: float = 52
    device_ohm: float = 48
    device_s: float = 1.2e-9


CASES = (
    Case("fixtures as the 2x-thru", left_ohm=50, right_ohm=50),
    Case("fixtures of 94 and 104 ohm"),
    Case("launch pads of 0.4 pF", pad_f=0.4e-12),
    Case("a device of 80 ohm", device_ohm=40),
    Case("a device of 60 ps", device_s=60e-12),
    Case("fixtures of 1 ns", fixture_s=1e-9),
    Case("a sweep to 8.5 GHz", top_hz=8.5e9),
)


def abcd(a: Matrices, b: Matrices, c: Matrices, d: Matrices) -> Matrices:
    return np.array([[a, b], [c, d]]).transpose(2, 0, 1)


def line(hz: Frequencies, ohm: float, delay: float) -> Matrices:
    """Causal skin and dielectric loss, about 1.3 dB for each nanosecond at 1 GHz."""
    s = 2j * np.pi * hz
    series = ohm * delay * (s + 2e8 * np.sqrt(2j * hz / 1e9))
    shunt = delay / ohm * s * (1j * hz / 1e9) ** -0.01
    gamma, z = np.sqrt(series) * np.sqrt(shunt), np.sqrt(series / shunt)
    return abcd(np.cosh(gamma), z * np.sinh(gamma), np.sinh(gamma) / z, np.cosh(gamma))


def fixture(hz: Frequencies, case: Case, ohm: float, speed: float) -> list[Matrices]:
    one = np.ones_like(hz, dtype=complex)
    pad = abcd(one, 0 * one, 2j * np.pi * hz * case.pad_f * one, one)
    return [line(hz, 50, 30e-12), pad, line(hz, ohm, case.fixture_s * speed)]


def mode(
    hz: Frequencies, case: Case, kind: str, scale: float, speed: float
) -> Matrices:
    """The S-parameters of one mode, whose impedances and delays are the odd mode's, scaled."""
    device = [line(hz, case.device_ohm * scale, case.device_s * speed)]
    left, right, coupon = (
        fixture(hz, case, ohm * scale, speed)
        for ohm in (case.left_ohm, case.right_ohm, 50)
    )
    chains = {
        "device": device,
        "measured": left + device + right[::-1],
        "2x-thru": coupon + coupon[::-1],
    }
    return np.asarray(skrf.network.a2s(reduce(np.matmul, chains[kind]), 50))


def pair(case: Case, kind: str) -> skrf.Network:
    """Ports 1 and 2 are the near ends, and 3 and 4 the far ends."""
    hz = np.linspace(20e6, case.top_hz, round(case.top_hz / 20e6), dtype=np.float64)
    odd, even = mode(hz, case, kind, 1, 1), mode(hz, case, kind, 1.2, 1.04)
    s = np.kron(even, np.full((2, 2), 0.5)) + np.kron(
        odd, np.array([[0.5, -0.5], [-0.5, 0.5]])
    )
    return skrf.Network(frequency=skrf.Frequency.from_f(hz, unit="Hz"), s=s, z0=50)


def errors(got: skrf.Network, truth: skrf.Network) -> tuple[float, float]:
    """Of Sdd21 in dB, and of Sdd11 and Sdd22 as an amplitude."""
    modes = np.kron(np.eye(2), np.array([1, -1]) / np.sqrt(2))
    ours, true = (modes @ n.s[n.f <= JUDGED_HZ] @ modes.T for n in (got, truth))
    loss = 20 * np.log10(np.abs(ours[:, 1, 0] / true[:, 1, 0]))
    echo = np.diagonal(ours - true, axis1=1, axis2=2)
    return float(np.abs(loss).max()), float(np.abs(echo).max())


def by_lanecheck(
    program: Path, measured: skrf.Network, thru: skrf.Network
) -> skrf.Network:
    with tempfile.TemporaryDirectory() as folder:
        measured.write_touchstone(f"{folder}/measured.s4p")
        thru.write_touchstone(f"{folder}/2x.s4p")
        command = [
            str(program),
            "cascade",
            "measured.s4p:fixture=2x.s4p",
            "-o",
            "device.s4p",
        ]
        done = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, check=False
        )
        if done.returncode != 0:
            sys.exit(done.stderr.strip())
        return skrf.Network(f"{folder}/device.s4p")


def by_scikit_rf(measured: skrf.Network, thru: skrf.Network) -> skrf.Network:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        method = IEEEP370_MM_ZC_2xThru(dummy_2xthru=thru, dummy_fix_dut_fix=measured)
        return method.deembed(measured)


def main() -> int:
    program = program_to_check(__doc__)
    print(
        f"{'':28}{'lanecheck':>18}{'scikit-rf ' + skrf.__version__:>18}   (Sdd21, Sdd11)"
    )
    worst = 0.0
    for case in CASES:
        truth, measured, thru = (
            pair(case, kind) for kind in ("device", "measured", "2x-thru")
        )
        ours = errors(by_lanecheck(program.resolve(), measured, thru), truth)
        theirs = errors(by_scikit_rf(measured, thru), truth)
        cells = "".join(f"{db:8.3f} dB {echo:6.3f}" for db, echo in (ours, theirs))
        print(f"{case.name:28}{cells}")
        worst = max(worst, ours[0] - theirs[0])
    return 0 if worst <= MOST_EXCESS_DB else 1


if __name__ == "__main__":
    sys.exit(main())

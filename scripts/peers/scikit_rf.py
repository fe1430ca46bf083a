#!/usr/bin/env python3
"""Checks lanecheck's files and cascades against scikit-rf, on synthetic networks.

Needs numpy and scikit-rf. Prints the largest difference of each kind, and exits 1 past 1e-9.
"""

import argparse
import itertools
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import skrf
from numpy.typing import NDArray

TOLERANCE = 1e-9
FREQUENCY = skrf.Frequency(0.01, 5, 500, unit="GHz")
FORMATS = ("ri", "ma", "db")

Matrices = NDArray[np.complex128]


@dataclass(frozen=True)
class Bench:
    program: Path
    folder: Path
    random: np.random.Generator

    def noise(self, *shape: int) -> Matrices:
        return self.random.normal(size=shape) + 1j * self.random.normal(size=shape)

    def save(self, network: skrf.Network, stem: str, form: str) -> Path:
        path = self.folder / f"{stem}.s{network.nports}p"
        network.write_touchstone(str(path), form=form)
        return path

    def run(self, output: str, *arguments: str | Path) -> skrf.Network:
        """What scikit-rf reads from the file that lanecheck writes."""
        path = self.folder / output
        command = [self.program, *arguments, "-o", path]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(done.stderr.strip())
        return skrf.Network(str(path))


def difference(got: skrf.Network, want: skrf.Network) -> float:
    same_frame = (
        got.s.shape == want.s.shape
        and np.allclose(got.f, want.f, rtol=1e-14, atol=0)
        and np.array_equal(got.z0, want.z0)
    )
    return float(np.abs(got.s - want.s).max()) if same_frame else np.inf


def scatterer(bench: Bench, ports: int) -> skrf.Network:
    """Every term differs, so that swapped ports show."""
    s = bench.noise(len(FREQUENCY), ports, ports) / (4 * ports)
    return skrf.Network(frequency=FREQUENCY, s=s, z0=50)


def line(bench: Bench, wires: int, reference: float) -> skrf.Network:
    """Port n runs to port n + wires, with unequal reflections and crosstalk everywhere."""
    thru = np.roll(np.eye(2 * wires), wires, axis=1)
    turning = np.exp(-2j * np.pi * FREQUENCY.f * bench.random.uniform(0.1e-9, 0.4e-9))
    s = turning[:, None, None] * (0.8 * thru + 0.02 * bench.noise(2 * wires, 2 * wires))
    return skrf.Network(frequency=FREQUENCY, s=s, z0=reference)


def conversions(bench: Bench) -> Iterator[float]:
    for ports, given in zip((1, 2, 3, 4, 9), itertools.cycle(FORMATS)):
        network = scatterer(bench, ports)
        source = bench.save(network, "source", given)
        for (version, ending), form in itertools.product(
            (("1", f"s{ports}p"), ("2", "ts")), FORMATS
        ):
            flags = ("--touchstone", version, "--format", form)
            yield difference(
                bench.run(f"written.{ending}", "convert", source, *flags), network
            )


def references(bench: Bench) -> Iterator[float]:
    for ports, ohm in ((2, 75), (5, 42.5)):
        network = scatterer(bench, ports)
        source = bench.save(network, "source", "ri")
        network.renormalize(ohm)
        written = bench.run(
            f"written.s{ports}p", "convert", source, "--reference", f"{ohm}ohm"
        )
        yield difference(written, network)


def cascades(bench: Bench) -> Iterator[float]:
    for wires in (2, 4):
        parts = [line(bench, wires, reference) for reference in (50, 42.5, 60)]
        paths = [
            bench.save(part, form, form)
            for part, form in zip(parts, FORMATS, strict=True)
        ]
        for part in parts:
            part.renormalize(50)
        joined = bench.run(f"joined.s{2 * wires}p", "cascade", *paths)
        yield difference(joined, skrf.network.cascade_list(parts))


def program_to_check(description: str | None) -> Path:
    parser = argparse.ArgumentParser(description=description)
    built = Path(__file__).resolve().parents[2] / "build" / "lanecheck"
    parser.add_argument("--program", type=Path, default=built)
    program: Path = parser.parse_args().program
    if not program.is_file():
        parser.error(f"{program} is not built; run scripts/run first")
    return program


def main() -> int:
    program = program_to_check(__doc__)
    agreed = True
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(program.resolve(), Path(folder), np.random.default_rng(1))
        for check in (conversions, references, cascades):
            differences = list(check(bench))
            worst = float(np.max(differences))
            print(
                f"{check.__name__}: {len(differences)} files, largest difference {worst:.1e}"
            )
            agreed = agreed and worst <= TOLERANCE
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())

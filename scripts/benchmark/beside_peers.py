"""The same work by lanecheck and by scikit-rf, scipy or PyBERT. The answers must agree."""

import json
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import samples
import skrf
from measure import Finding, Program, Words, cores, fastest, show_time
from numpy.typing import NDArray
from scipy.signal import max_len_seq, oaconvolve

RATE = 2.5e9
RATE_FLAGS = ["--rate", "2.5Gbps"]
SAMPLES_PER_UI = 32
BITS = 1_000_000
PYBERT_BITS = 25_000  # its own default
IDEAL_ENDS = ["tx.c=0pF", "rx.c=0pF", "tx.dj=0UI", "tx.rj=0UI"]

Floats = NDArray[np.float64]


def ratio(work: str, own: float, peer: float, least: float) -> Finding:
    measured = f"{show_time(own)} against {show_time(peer)}: {peer / own:.1f}x"
    return Finding(work, measured, f"{least:g}x", peer / own >= least)


def require_agreement(work: str, difference: float, tolerance: float) -> None:
    if not difference <= tolerance:
        raise SystemExit(
            f"{work}: the answers differ by {difference:g}, past {tolerance:g}"
        )


def reading(program: Program) -> Iterator[Finding]:
    path = samples.wide_board(program)
    with cores(2):
        peer, network = fastest(lambda: skrf.Network(str(path)), 5)
        own, (info,) = program.timed(["info", path, "--at", f"{network.f[777]}Hz"])
    matrix = np.array(info["s"]) @ np.array([1, 1j])
    require_agreement("info", np.abs(matrix - network.s[777]).max(), 1e-9)
    yield ratio(f"info, 20 ports, {path.stat().st_size / 1e6:.0f} MB", own, peer, 20)


def half_rate_loss(channel: skrf.Network) -> list[float]:
    """Of two lanes, whose differential ports come first: both near ends, then both far."""
    channel.se2gmm(p=4)
    point = int(np.argmin(abs(channel.f - RATE / 2)))
    return [
        float(20 * np.log10(abs(channel.s[point, 2 + lane, lane]))) for lane in range(2)
    ]


def join_each(shared: list[Path], cables: list[Path]) -> list[list[float]]:
    head = skrf.network.connect(
        skrf.Network(str(shared[0])), 4, skrf.Network(str(shared[1])), 0, 4
    )
    return [
        half_rate_loss(skrf.network.connect(head, 4, skrf.Network(str(cable)), 0, 4))
        for cable in cables
    ]


def lane_losses(result: dict[str, list[dict[str, float]]]) -> list[float]:
    return [lane["nyquist_loss_db"] for lane in result["lanes"]]


def comparing(program: Program) -> Iterator[Finding]:
    shared = samples.board_and_via(program)
    cables = [samples.cable(program, number) for number in range(100)]
    join_each(shared, cables[:2])
    with cores(2):
        peer, expected = fastest(lambda: join_each(shared, cables), 1)
    for count, least in ((1, 18), (2, 35)):
        with cores(count):
            words: Words = [
                "compare",
                *shared,
                "_",
                *RATE_FLAGS,
                "--no-eye",
                "--with",
                *cables,
            ]
            own, results = program.timed(words, 5)
        losses = [
            lane_losses(result)
            for result in sorted(results, key=lambda each: each["name"])
        ]
        require_agreement("compare", np.abs(np.array(losses) - expected).max(), 1e-6)
        yield ratio(f"compare, 100 cables, {count} of the cores", own, peer, least)


def checking(program: Program) -> Iterator[Finding]:
    files = [*samples.board_and_via(program), samples.cable(program, 0)]
    with cores(2):
        peer, _ = fastest(lambda: [skrf.Network(str(path)) for path in files], 5)
        own, (result,) = program.timed(
            ["check", *files, *RATE_FLAGS, "--profile", "agilex3"]
        )
    expected = join_each(files[:2], files[2:])[0]
    require_agreement(
        "check", np.abs(np.array(lane_losses(result)) - expected).max(), 1e-6
    )
    yield ratio("check with its eye, against loading alone", own, peer, 4)


def pulse_response(path: Path) -> Floats:
    """Between matched ends, for 200 mV and a Gaussian edge of 0.3 UI; 64 UI, from 8 before."""
    network = skrf.Network(str(path))
    network.se2gmm(p=2)
    size = round(SAMPLES_PER_UI * RATE / (network.f[1] - network.f[0]))
    per_ui = network.f / RATE
    edge = np.exp(-2 * (np.pi * per_ui * 0.3 / 1.6832) ** 2)
    spectrum = 0.2 * network.s[:, 1, 0] * edge * np.sinc(per_ui)
    pulse = SAMPLES_PER_UI * np.fft.irfft(spectrum, size)
    return np.roll(pulse, 8 * SAMPLES_PER_UI - int(pulse.argmax()))[
        : 64 * SAMPLES_PER_UI
    ]


def convolve_and_count(pulse: Floats, bits: NDArray[np.int8]) -> Floats:
    """The waveform, a row for each bit and centred on it, once its density has been counted."""
    impulses = np.zeros(len(bits) * SAMPLES_PER_UI)
    impulses[::SAMPLES_PER_UI] = 2.0 * bits - 1
    start = int(pulse.argmax()) - SAMPLES_PER_UI // 2
    wave: Floats = oaconvolve(impulses, pulse)[start : start + len(impulses)]
    phases = np.tile(np.arange(SAMPLES_PER_UI), len(bits))
    np.histogram2d(
        phases, wave, (SAMPLES_PER_UI, 256), ((0, SAMPLES_PER_UI), (-0.3, 0.3))
    )
    return wave.reshape(-1, SAMPLES_PER_UI)


def one_lane(program: Program, length: str) -> Path:
    path = program.folder / f"lane-{length}.s4p"
    model = f"trace:length={length}"
    program.run(["cascade", model, "--band", "0Hz:20GHz:10MHz", "-o", path])
    return path


def ideal_eye(program: Program, path: Path, *settings: str) -> tuple[float, float]:
    """The time, and the height bit by bit, between matched ends with no jitter."""
    flags = [word for each in (*IDEAL_ENDS, *settings) for word in ("--set", each)]
    seconds, (result,) = program.timed(["eye", path, *RATE_FLAGS, *flags])
    return seconds, result["lanes"][0]["eye"]["simulated_height_v"]


def simulating(program: Program) -> Iterator[Finding]:
    path = one_lane(program, "200mm")
    pulse = pulse_response(path)
    bits = max_len_seq(15, length=BITS)[0]
    with cores(2):
        peer, wave = fastest(lambda: convolve_and_count(pulse, bits), 2)
        own, own_height = ideal_eye(program, path, f"eye.bits={BITS}")
    settled, ones = wave[64:-64], bits[64:-64] == 1
    height = (settled[ones].min(axis=0) - settled[~ones].max(axis=0)).max()
    require_agreement("eye", abs(own_height - height), 2e-3)
    yield ratio("bit-by-bit eye, a million UI", own, peer, 15)


def beside_pybert(program: Program) -> Iterator[Finding]:
    """PyBERT's edges are square, so lanecheck's are as fast as it allows."""
    path = one_lane(program, "400mm")
    script = Path(__file__).with_name("pybert_eye.py")
    command = [os.environ["PYBERT_PYTHON"], "-W", "ignore", str(script), str(path)]
    with cores(2):
        printed = subprocess.check_output([*command, str(RATE), str(PYBERT_BITS)])
        own, height = ideal_eye(
            program,
            path,
            "tx.rise=0.03UI",
            "eye.pattern=prbs9",
            f"eye.bits={PYBERT_BITS}",
        )
    peer = json.loads(printed.splitlines()[-1])
    heights = f"{height * 1e3:.1f} mV against {peer['height_v'] * 1e3:.1f} mV"
    agree = abs(height - peer["height_v"]) <= 3e-3
    yield Finding(
        f"eye height, beside PyBERT {peer['version']}", heights, "3 mV", agree
    )
    yield ratio(f"the same, {PYBERT_BITS:,} UI", own, peer["seconds"], 1)


def findings(program: Program) -> Iterator[Finding]:
    for work in (reading, comparing, simulating, checking, beside_pybert):
        yield from work(program)

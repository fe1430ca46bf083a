"""Time and memory against lanecheck's own budgets, and how they grow with the work."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import samples
from measure import Finding, Program, Words, cores, show_time

EXAMPLES = Path(__file__).resolve().parents[2] / "data" / "examples"


def within_time(program: Program, work: str, words: Words, most: float) -> Finding:
    seconds, _ = program.timed(words, 5)
    return Finding(work, show_time(seconds), show_time(most), seconds < most)


def within_memory(program: Program, work: str, words: Words, most: float) -> Finding:
    peak = program.peak_megabytes(words)
    return Finding(work, f"{peak:.0f} MB", f"{most:.0f} MB", peak < most)


def three_matrices_and_30(points: int) -> float:
    return 3 * points * 20 * 20 * 16 / 1e6 + 30


def findings(program: Program) -> Iterator[Finding]:
    example: Words = ["check", EXAMPLES / "camera.yaml"]
    yield within_time(program, "the five-lane example, with its eye", example, 0.5)
    yield within_memory(program, "the same, peak memory", example, 200)
    search = ["eye", "trace:lanes=5,length=200mm", "--rate", "9Gbps"]
    search += ["--deemphasis", "auto", "--ctle", "auto", "--dfe", "auto"]
    yield within_time(program, "five lanes, the full equaliser search", search, 1)
    long_run = [
        "eye",
        "trace:length=200mm",
        "--rate",
        "2.5Gbps",
        "--set",
        "eye.bits=10000000",
    ]
    yield within_memory(program, "ten million bits, peak memory", long_run, 100)
    yield within_time(
        program, "a five-lane cross-section", ["info", "trace:lanes=5"], 0.1
    )
    reading: Words = ["info", samples.wide_board(program)]
    yield within_memory(
        program, "info, 24 MB, peak memory", reading, three_matrices_and_30(2000)
    )
    yield from board_findings(program)


def board_findings(program: Program) -> Iterator[Finding]:
    """The board is as large as the largest public one that was tried, and its link is longer."""
    board = program.folder / "large.kicad_pcb"
    maker = Path(__file__).resolve().parents[1] / "synthetic_board.py"
    subprocess.run([sys.executable, maker, "large", board], check=True)
    yield within_time(program, "info, a board of 3 MB", ["info", board], 0.3)
    check: Words = ["check", board, "--rate", "2.5Gbps"]
    yield within_time(program, "its five lanes of 200 mm, with their eye", check, 2)
    yield within_memory(program, "the same, peak memory", check, 300)


def waits(program: Program) -> Iterator[Finding]:
    """The slow commands, in multiples of the usual check."""
    trio = EXAMPLES / "trio.yaml"
    long_cable = "cable:lanes=5,length=4m,loss=3dB/m@1.25GHz"
    commands: dict[str, Words] = {
        "check, 18-state C-PHY": [
            "check",
            trio,
            "--profile",
            "cphy18",
            "--rate",
            "6Gsps",
        ],
        "solve --for rate, three trios": ["solve", trio, "--for", "rate"],
        "solve --throughput": ["solve", "trace:length=100mm", "--throughput", "10Gbps"],
        "check, five lanes of 4 m, with fixes": [
            "check",
            "trace:lanes=5",
            long_cable,
            "--rate",
            "9Gbps",
        ],
    }
    with cores(2):
        usual, _ = program.timed(["check", EXAMPLES / "camera.yaml"])
        times = {work: program.timed(words, 3)[0] for work, words in commands.items()}
    for work, seconds in times.items():
        shown = f"{show_time(seconds)} against {show_time(usual)}"
        yield growth(work, usual, seconds, shown, 15)


def growth(work: str, small: float, large: float, shown: str, most: float) -> Finding:
    return Finding(
        work, f"{shown}: {large / small:.2f}x", f"{most:g}x", large / small <= most
    )


def tenfold_time(
    program: Program, work: str, small: Words, large: Words, runs: int
) -> Finding:
    first, second = (program.timed(words, runs)[0] for words in (small, large))
    return growth(work, first, second, f"{show_time(first)} to {show_time(second)}", 12)


def batch_of(program: Program, count: int) -> Words:
    """A folder of links to one small file."""
    source = program.folder / "small.s4p"
    program.run(["cascade", "trace", "--band", "0Hz:8GHz:40MHz", "-o", source])
    folder = program.folder / f"batch-{count}"
    folder.mkdir()
    for number in range(count):
        (folder / f"{number:05}.s4p").symlink_to(source)
    return ["batch", folder, "--rate", "2.5Gbps", "--no-eye"]


def scaling(program: Program) -> Iterator[Finding]:
    small, large = (
        ["info", str(samples.wide_board(program, points))] for points in (2000, 20000)
    )
    yield tenfold_time(program, "info, 24 to 240 MB", small, large, 5)
    yield within_memory(
        program, "info, 240 MB, peak memory", large, three_matrices_and_30(20000)
    )
    few, many = batch_of(program, 1000), batch_of(program, 10000)
    yield tenfold_time(program, "batch, 1,000 to 10,000 channels", few, many, 2)
    first, second = program.peak_megabytes(few), program.peak_megabytes(many)
    yield growth(
        "the same, peak memory", first, second, f"{first:.1f} to {second:.1f} MB", 1.2
    )

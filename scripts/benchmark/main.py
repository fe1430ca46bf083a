"""Prints the benchmarks. scripts/bench runs this with the peers installed."""

import argparse
import sys
from importlib.metadata import version
from pathlib import Path

import beside_peers
import budgets
from measure import Program

GROUPS = {
    "peers": beside_peers.findings,
    "waits": budgets.waits,
    "budgets": budgets.findings,
    "scaling": budgets.scaling,
}


def processor() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    names = [
        line.split(":")[1].strip() for line in lines if line.startswith("model name")
    ]
    return f"{len(names)} x {names[0]}" if names else "an unnamed processor"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("folder", type=Path, help="for the synthetic files")
    parser.add_argument("groups", nargs="*", help=", ".join(GROUPS))
    options = parser.parse_args()
    if set(options.groups) - set(GROUPS):
        parser.error(f"the groups are {', '.join(GROUPS)}")
    program = Program(options.program.resolve(), options.folder.resolve())
    peers = ", ".join(
        f"{name} {version(name)}" for name in ("scikit-rf", "scipy", "numpy")
    )
    print(f"{processor()}; {peers}\n\n{'work':44}{'measured':36}target")
    missed = False
    for group in options.groups or GROUPS:
        for finding in GROUPS[group](program):
            verdict = "" if finding.met else "  MISSED"
            print(
                f"{finding.work:44}{finding.measured:36}{finding.target}{verdict}",
                flush=True,
            )
            missed = missed or not finding.met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

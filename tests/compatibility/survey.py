"""Usage: survey.py PROGRAM. Prints, as JSON, the interface that a build of lanecheck shows."""

import csv
import json
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

INPUTS = Path(__file__).resolve().parent / "1.0.0"
MASKS = "--rate 2.5Gbps --profile agilex3 --no-eye"
# Each is far from its limits, so that a corrected result does not change its exit code.
RUNS = [
    "check pair.yaml --out OUT",
    "check lossy.yaml --no-eye",
    "check lossy.yaml --no-fixes --set flex.length=700mm --baseline results.jsonl",
    "check flex.s4p --rate 9Gbps --no-eye",
    "check missing.s4p --rate 1Gbps",
    "eye trio.yaml",
    "info flex.s4p --at 1GHz",
    f"batch flex.s4p missing.s4p {MASKS} --out OUT",
    f"compare via _ --with flex.s4p cable:loss=12dB@1GHz {MASKS} --out OUT",
    "sweep lossy.yaml --no-eye --vary flex.length=20mm,600mm --out OUT",
    "sweep lossy.yaml --no-eye --vary flex.length=600mm+-5% --samples 4 --out OUT",
    "merge results.jsonl --baseline results.jsonl --out OUT",
    "solve lossy.yaml --no-eye --for flex.length --within 20mm:600mm",
    "solve trace:name=main --for main.width --target 100ohm",
    "solve cable:loss=1dB@1GHz --throughput 2Gbps --no-eye",
    "budget --rate 1.5Gbps --cable-loss 0.8dB",
    "budget",
]
JSON_TYPES = {bool: "boolean", str: "string", list: "array", dict: "object"}


def run(program, *words):
    return subprocess.run(
        [program, *words], cwd=INPUTS, capture_output=True, text=True, check=False
    )


def add_fields(types, path, value):
    """A null shows that a field exists, but not its type."""
    found = types[path]
    if value is not None:
        found.add(JSON_TYPES.get(type(value), "number"))
    if isinstance(value, dict):
        for name, member in value.items():
            add_fields(types, f"{path}.{name}", member)
    elif isinstance(value, list):
        for member in value:
            add_fields(types, f"{path}[]", member)


def cell_value(text):
    try:
        return float(text)
    except ValueError:
        return text or None


def outputs(program, line, types):
    """Returns the exit code, and adds the fields of all that the command wrote to `types`."""
    with tempfile.TemporaryDirectory() as out:
        words = [out if word == "OUT" else word for word in line.split()]
        done = run(program, *words, "--json")
        for text in done.stdout.splitlines():
            add_fields(types, words[0], json.loads(text))
        if out in words:
            summary = json.loads(Path(out, "summary.json").read_text())
            add_fields(types, "summary.json", summary)
            for row in csv.DictReader(
                Path(out, "results.csv").read_text().splitlines()
            ):
                cells = {name: cell_value(text) for name, text in row.items()}
                add_fields(types, "results.csv", cells)
    return done.returncode


def flags(program):
    """Each as "check --rate=", with the "=" only if it takes a value."""
    overview = run(program, "--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    for command in re.findall(r"^  (\w+)", overview, re.MULTILINE):
        text = run(program, "help", command).stdout
        yield command
        for flag, value in re.findall(r"^  (-[\w-]+)( \S)?", text, re.MULTILINE):
            yield f"{command} {flag}{'=' if value else ''}"


def keys(program):
    for paragraph in run(program, "help", "keys").stdout.split("Keys of ")[1:]:
        owner = re.split("[:\n]", paragraph)[0]
        yield from (
            f"{owner}: {key}"
            for key in re.findall(r"^  (\S+)", paragraph, re.MULTILINE)
        )


def survey(program):
    types = defaultdict(set)
    codes = {line: outputs(program, line, types) for line in RUNS}
    return {
        "flags": list(flags(program)),
        "keys": list(keys(program)),
        "exit codes": codes,
        "fields": {path: " ".join(sorted(found)) for path, found in types.items()},
    }


if __name__ == "__main__":
    print(json.dumps(survey(Path(sys.argv[1]).resolve()), indent=0))

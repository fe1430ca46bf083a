"""What the tests of batch, compare, sweep and merge share."""

import cmath
import json
import math
import os

from program import ProgramCase, delayed, touchstone

QUICK = ["--rate", "2.5Gbps", "--profile", "agilex3", "--no-eye"]
FLEX = "cable:name=flex,length=100mm,loss=2dB@1.25GHz"
TABLES = ["results.jsonl", "results.csv", "junit.xml", "summary.json", "report.html"]

# Pages are compared byte by byte, and midnight may fall between two runs.
os.environ.setdefault("SOURCE_DATE_EPOCH", "1700000000")


def write_cable(path, loss_db):
    """Two matched wires of 0.5 ns that lose `loss_db` at 1.25 GHz, as the root of frequency."""

    def entries(hz):
        db = loss_db * math.sqrt(hz / 1.25e9)
        thru = delayed(hz, 0.5e-9, -db) * cmath.exp(-1j * db * math.log(10) / 20)
        return {(2, 1): thru, (4, 3): thru}

    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(touchstone(4, entries, [step * 1e8 for step in range(61)]))


class StudyCase(ProgramCase):
    def cables(self, folder="cables", **losses):
        for name, loss in losses.items():
            write_cable(self.folder / folder / f"{name}.s4p", loss)

    def results(self, *words, code=None):
        text = self.lanecheck(*words, "--json", code=code).stdout
        return [json.loads(line) for line in text.split("\n") if line]

    def names(self, *words, code=None):
        return [result["name"] for result in self.results(*words, code=code)]

    def files(self, folder):
        top = self.folder / folder
        found = (path for path in top.rglob("*") if path.is_file())
        return {str(path.relative_to(top)): path.read_bytes() for path in found}

    def assert_same_report(self, first, second):
        ours, theirs = self.files(first), self.files(second)
        self.assertEqual(sorted(ours), sorted(theirs))
        self.assertLessEqual(set(TABLES), set(ours))
        self.assertEqual([name for name in ours if ours[name] != theirs[name]], [])

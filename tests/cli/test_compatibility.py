"""What release 1.0.0 made still opens, and all that it offered is still there."""

import json
import shutil
import sys

from program import PROGRAM, TOP
from studies import StudyCase

sys.path.append(str(TOP / "tests/compatibility"))
import survey

CHANNELS = ["pair.yaml", "lossy.yaml", "trio.yaml"]


def stored(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


class FirstRelease(StudyCase):
    def setUp(self):
        super().setUp()
        shutil.copytree(survey.INPUTS, self.folder, dirs_exist_ok=True)
        self.old = stored(self.folder / "results.jsonl")

    def test_its_interface_is_still_there(self):
        then = json.loads((self.folder / "interface.json").read_text())
        now = survey.survey(PROGRAM)
        # A run may have less to say than it had.
        sentences = ("warnings[]", "remarks[]")
        for path in then["fields"]:
            if path.endswith(sentences):
                now["fields"].setdefault(path, "string")
        for part in ("flags", "keys", "fields"):
            self.assertEqual([name for name in then[part] if name not in now[part]], [])
        self.assertEqual(now["exit codes"], then["exit codes"])
        retyped = {
            path: (types, now["fields"][path])
            for path, types in then["fields"].items()
            if types and now["fields"][path] != types
        }
        self.assertEqual(retyped, {})

    def test_its_channel_files_keep_their_verdicts_and_checks(self):
        for old, new in zip(self.old, self.results("batch", *CHANNELS), strict=True):
            self.assertEqual(
                (new["name"], new["verdict"]), (old["name"], old["verdict"])
            )
            self.assertLessEqual(
                {row["id"] for row in old["checks"]},
                {row["id"] for row in new["checks"]},
            )

    def test_its_profiles_still_judge(self):
        profiles = sorted(self.folder.glob("profiles/*.yaml"))
        self.assertEqual(len(profiles), 5)
        for path in profiles:
            with self.subTest(path.name):
                rate = "1Gsps" if "cphy" in path.name else "2Gbps"
                words = [
                    "--profile",
                    path,
                    "--rate",
                    rate,
                    "--set",
                    "eye.bits=0",
                    "--no-fixes",
                ]
                self.lanecheck(
                    "check",
                    "cable:length=50mm,loss=0.3dB@1GHz",
                    *words,
                    "--no-eye",
                    code=0,
                )
                self.lanecheck(
                    "check", "cable:length=1m,loss=40dB@1GHz", *words, code=1
                )

    def test_its_results_merge_unchanged(self):
        self.lanecheck("merge", "results.jsonl", "--out", "out", code=1)
        self.assertEqual(stored(self.folder / "out/results.jsonl"), self.old)
        self.assertIn("lossy", (self.folder / "out/report.html").read_text())

    def test_its_results_serve_as_a_baseline(self):
        words = ["check", "lossy.yaml", "--no-eye", "--set", "flex.length=20mm"]
        baseline = self.json(*words, "--baseline", "results.jsonl", code=0)["baseline"]
        self.assertEqual(baseline["verdict"], "fail")
        self.assertIn("insertion-loss", [row["id"] for row in baseline["moved"]])

    def test_a_run_resumes_in_its_folder(self):
        fresh = self.results("batch", *CHANNELS)
        self.write("out/results.jsonl", (self.folder / "results.jsonl").read_text())
        self.assertEqual(
            self.results("batch", *CHANNELS, "--out", "out", "--resume"), fresh
        )

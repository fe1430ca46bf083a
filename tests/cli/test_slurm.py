"""scripts/slurm-batch, with a mock sbatch that runs each job here and at once."""

import os
import subprocess
import sys

from program import PROGRAM, TOP
from studies import QUICK, TABLES, StudyCase

SBATCH = """
import os, subprocess, sys

first = sys.argv.index("/dev/stdin")
flags = dict(word.partition("=")[::2] for word in sys.argv[1:first])
script = sys.stdin.read()
low, high = map(int, flags.get("--array", "0-0").split("%")[0].split("-"))
print(flags.get("--array"), file=open("arrays.txt", "a"))
for task in range(low, high + 1):
    def log(flag):
        name = flags.get(flag, flags["--output"])
        return open("%".join(s.replace("%a", str(task)) for s in name.split("%%")), "a")

    if str(task) != os.environ.get("LOST_TASK"):
        code = subprocess.call(
            ["sh", "-c", script, "job", *sys.argv[first + 1 :]],
            env={**os.environ, "SLURM_ARRAY_TASK_ID": str(task)},
            stdout=log("--output"),
            stderr=log("--error"),
        )
        print(task, flags.get("--dependency"), code, file=open("jobs.txt", "a"))
print("41;cluster")
"""
OUT = "100%a b"


class MockSlurm(StudyCase):
    def setUp(self):
        super().setUp()
        self.write("bin/sbatch", f"#!{sys.executable}\n{SBATCH}")
        (self.folder / "bin/sbatch").chmod(0o755)
        self.cables("it's $(a) folder", a=0.5, b=1, c=9, d=1.5, e=0.7)
        self.words = ["batch", "it's $(a) folder", *QUICK]

    def submit(self, *flags, **variables):
        path = f"{self.folder}/bin:{os.environ['PATH']}"
        return subprocess.run(
            [TOP / "scripts/slurm-batch", "--wait", *flags, "3", OUT, *self.words],
            cwd=self.folder,
            env={**os.environ, "PATH": path, "LANECHECK": PROGRAM, **variables},
            capture_output=True,
            text=True,
            check=False,
        )

    def test_the_shards_merge_to_the_report_of_one_run(self):
        one = self.lanecheck(*self.words, "--out", "one", code=1)
        done = self.submit()
        self.assertEqual((done.returncode, done.stdout), (1, one.stdout), done.stderr)
        files = self.files(OUT)
        for name in TABLES:
            self.assertEqual(files[name], self.files("one")[name], name)
        counts = [files[f"shards/{n}/results.jsonl"].count(b"\n") for n in (1, 2, 3)]
        self.assertEqual(counts, [2, 2, 1])
        jobs = (self.folder / "jobs.txt").read_text().splitlines()
        self.assertEqual(jobs, ["1 None 0", "2 None 0", "3 None 0", "0 afterany:41 1"])

    def test_a_second_submission_resumes(self):
        self.submit()
        self.assertNotIn(b"2 of 2", self.files(OUT)["logs/shard-1.log"])
        self.submit()
        self.assertIn(b"2 of 2", self.files(OUT)["logs/shard-1.log"])

    def test_a_lost_shard_gives_no_verdict(self):
        self.submit()
        self.assertIn(self.submit(LOST_TASK="3").returncode, (2, 3))

    def test_a_wrong_command_is_not_submitted(self):
        words = self.words
        for mistake in ("--rat=1Gbps", "--set=flx.length=1mm", "--baseline=absent"):
            self.words = [*words, mistake]
            done = self.submit()
            self.assertEqual(done.returncode, 2)
            self.assertIn("nothing was submitted", done.stderr)
            self.assertFalse((self.folder / "arrays.txt").exists())

    def test_the_array_s_throttle_is_kept(self):
        self.submit("--array=%2")
        arrays = (self.folder / "arrays.txt").read_text().split()
        self.assertEqual(arrays, ["1-3%2", "None"])

    def test_a_shard_uses_the_cores_of_its_job(self):
        self.write("bin/spy", f'#!/bin/sh\necho "$2 $3" >>calls\nexec {PROGRAM} "$@"\n')
        (self.folder / "bin/spy").chmod(0o755)
        self.submit("--exclusive", LANECHECK="spy", SLURM_CPUS_ON_NODE="6")
        self.assertEqual((self.folder / "calls").read_text().count("--jobs 6\n"), 3)

    def test_the_merge_finds_a_channel_that_vanished(self):
        (self.folder / self.words[1] / "c.s4p").unlink()
        self.lanecheck(*self.words, "--out", "before", code=0)
        (self.folder / self.words[1] / "d.s4p").unlink()
        self.words += ["--baseline", "before", "--max-regression", "0.5dB"]
        done = self.submit()
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertIn("1 vanished", done.stdout)

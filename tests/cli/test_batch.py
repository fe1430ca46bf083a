"""Batches, comparisons and sweeps as a user runs them."""

import csv
import json
import os
import pty
import re
import shutil
import subprocess
import unittest
from xml.etree import ElementTree

from program import PROGRAM
from studies import FLEX, QUICK, StudyCase, write_cable


def losses(results):
    return [round(result["lanes"][0]["nyquist_loss_db"], 1) for result in results]


class Batch(StudyCase):
    def test_a_folder_gives_its_channels_in_name_order(self):
        self.cables(b=8, a=3)
        self.cables("cables/more", c=1)
        (self.folder / "cables/notes.md").write_text("no channel")
        (self.folder / "cables/._a.s4p").write_text("a file manager's")
        (self.folder / "cables/more/up").symlink_to("..")
        results = self.results("batch", "cables", *QUICK, code=1)
        self.assertEqual([result["verdict"] for result in results], ["pass", "fail"])
        self.assertEqual(losses(results), [-3, -8])
        self.assertEqual(
            self.names("batch", "cables", "--recursive", *QUICK), list("abc")
        )

    def test_a_list_may_travel_with_its_files(self):
        self.cables(a=1, b=2)
        (self.folder / "cables/list.txt").write_bytes(
            f"# ours\r\nb.s4p \r\n\r\ncables/a.s4p\r\n{FLEX}".encode()
        )
        names = self.names("batch", "--list", "cables/list.txt", *QUICK, code=0)
        self.assertEqual(names, ["b", "a", "flex"])

    def test_what_would_spoil_every_channel_stops_the_run(self):
        self.cables("top/cables", a=1)
        for words, part in [
            (["batch", "top", *QUICK], "--recursive"),
            (["batch", *QUICK], "no channels"),
            (["batch", "top/cables"], "--rate"),
            (["batch", "top/cables", *QUICK, "--resume"], "--out"),
            (["compare", FLEX, "--with", "top/cables", *QUICK], "slot"),
            (["compare", FLEX, "_", *QUICK], "--with"),
            (["sweep", FLEX, *QUICK], "--vary"),
            (["sweep", FLEX, *QUICK, "--vary=dk=3,4", "--samples=5"], "tolerance"),
        ]:
            with self.subTest(words):
                self.assert_refused(words, part)

    def test_a_named_pipe_is_not_opened_again_for_its_plots(self):
        self.cables(a=3)
        os.mkfifo(self.folder / "pipe.s4p")
        with subprocess.Popen(["cp", "cables/a.s4p", "pipe.s4p"], cwd=self.folder):
            self.lanecheck(
                "batch", "pipe.s4p", *QUICK, "--out", "out", code=0, timeout=60
            )
        self.assertIn(b"cannot be read again", self.files("out")["report.html"])

    def test_junit_is_not_green_when_nothing_was_judged(self):
        self.write(
            "mine.yaml", "checks: [{id: skew, measure: inter-lane-skew, most: 5ps}]"
        )
        words = [FLEX, "--rate", "1Gbps", "--profile", "mine.yaml", "--out", "out"]
        self.lanecheck("check", *words, code=3)
        top = ElementTree.parse(self.folder / "out/junit.xml").getroot()
        for suite in [top, *top]:
            self.assertEqual((suite.get("tests"), suite.get("errors")), ("2", "1"))
        self.assertIn("no limit", top.find(".//error").get("message"))

    def test_jobs_change_no_byte(self):
        self.cables(**{f"c{i:02}": 1 + i * 7 % 9 for i in range(12)})
        (self.folder / "cables/c05.s4p").write_text("# GHz S RI R 50\n1 2 3\n")
        runs = [
            self.lanecheck(
                "batch",
                "cables",
                "--rate=2.5Gbps",
                "--jobs",
                jobs,
                "--out",
                jobs,
                code=2,
            )
            for jobs in "13"
        ]
        self.assertEqual(runs[0].stdout, runs[1].stdout)
        self.assert_same_report("1", "3")

    def test_the_tables_agree_with_the_results(self):
        self.cables(a=3, b=8)
        words = ["batch", "cables", "gone.s4p", *QUICK]
        results = self.results(*words, "--out", "cables/report", code=2)
        report = self.folder / "cables/report"
        lines = (report / "results.jsonl").read_text().splitlines()
        self.assertEqual([json.loads(line) for line in lines], results)
        self.assertEqual(self.results(*words, "--recursive", code=2), results)

        rows = list(csv.DictReader((report / "results.csv").read_text().splitlines()))
        self.assertEqual([row["verdict"] for row in rows], ["pass", "fail", "error"])
        self.assertEqual(rows[1]["tightest_check"], "insertion-loss")
        self.assertAlmostEqual(float(rows[1]["margin"]), -1.2, delta=0.01)
        self.assertEqual(rows[1]["margin:agilex3:insertion-loss"], rows[1]["margin"])
        self.assertIn("gone.s4p", rows[2]["error"])

        top = ElementTree.parse(report / "junit.xml").getroot()
        for suite in [top, *top]:
            for total, tag in [
                ("tests", "testcase"),
                ("failures", "failure"),
                ("errors", "error"),
                ("skipped", "skipped"),
            ]:
                self.assertEqual(int(suite.get(total)), len(list(suite.iter(tag))))
        self.assertEqual((top.get("failures"), top.get("errors")), ("1", "1"))

    def test_only_a_terminal_gets_a_progress_bar(self):
        words = ["sweep", FLEX, *QUICK, "--vary=flex.z=100+-9%", "--samples=1000000"]
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        with subprocess.Popen(
            [PROGRAM, *words], stderr=theirs, env={**os.environ, "TERM": "xterm"}
        ) as process:
            try:
                seen = b""
                while b"left" not in seen:
                    seen += os.read(ours, 1000)
            finally:
                process.kill()
        self.assertRegex(seen, rb"\] \d+/1000000, .* left")
        self.assertNotIn("\033", self.lanecheck(*words[:-1], code=0).stderr)


class Compare(StudyCase):
    def test_candidates_are_ranked_and_equal_their_own_checks(self):
        self.cables(a=3, b=8, c=1)
        write_cable(self.folder / "board.s4p", 0.5)
        words = ["--rate", "2.5Gbps"]
        ranked = self.results("compare", "board.s4p", "_", "--with", "cables", *words)
        self.assertEqual([result["name"] for result in ranked], list("cab"))
        self.assertEqual(losses(ranked), [-1.5, -3.5, -8.5])
        alone = self.results("check", "board.s4p", "cables/a.s4p", *words)[0]
        self.assertEqual(ranked[1]["lanes"], alone["lanes"])

    def test_the_table_gives_the_trace_that_each_cable_leaves(self):
        cables = [f"cable:name=x{db},length=6in,loss={db}dB@1.05GHz" for db in (2, 1)]
        words = ["--rate", "2.1Gbps", "--profile", "qualcomm-csi", "--no-eye"]
        text = self.lanecheck("compare", "--with", *cables, *words).stdout
        self.assertRegex(text, r"trace left\n +1 +x1 .* 170 mm\n +2 +x2 .* 90 mm\n")

    def test_a_warning_names_its_candidate_once(self):
        self.cables(coax=1)
        words = ["compare", "trace:lanes=2", "_", "--with", "cables/coax.s4p"]
        said = self.lanecheck(*words, "--no-eye", "--rate", "11Gbps").stderr
        self.assertRegex(said, r"warning: (coax: )?cables/coax.s4p stops at")
        self.assertEqual(said.count("stops at"), 1)

    def test_namesakes_are_told_apart(self):
        self.cables("old", flex=2)
        self.cables("new", flex=1)
        done = self.lanecheck("compare", "--with", "old", "new", *QUICK, "--out", "out")
        self.assertRegex(done.stdout, r"new/flex.s4p .*\n.* old/flex.s4p ")
        files = self.files("out")
        self.assertNotEqual(
            files["channels/1-flex/insertion-loss.csv"],
            files["channels/2-flex/insertion-loss.csv"],
        )
        self.assertIn("overlay-insertion-loss.gp", files)


class Sweep(StudyCase):
    def test_the_last_key_varies_fastest(self):
        vary = ["--vary=flex.length=100mm,400mm", "--vary=rate=1Gbps:2.5Gbps:1.5Gbps"]
        results = self.results("sweep", FLEX, *QUICK, *vary, "--out", "out", code=1)
        self.assertEqual([result["rate_bps"] for result in results], [1e9, 2.5e9] * 2)
        self.assertEqual(losses(results)[1::2], [-2, -8])
        self.assertIn("map.gp", self.files("out"))

    @unittest.skipUnless(shutil.which("gnuplot"), "plots need gnuplot")
    def test_each_kind_of_sweep_is_drawn(self):
        for plot, vary, words in [
            (
                "margin-flex.length",
                ["flex.length=0.4m,1in"],
                ["flex.length (m)", "fail"],
            ),
            ("margin-strict", ["strict=no,yes"], ["yes", "incomplete"]),
            ("margin-flex.z", ["flex.z=100+-5%"], ["pass"]),
            ("map", ["flex.length=100mm,400mm", "dk=3,4"], ["400mm", "+"]),
            ("map", ["flex.length=20mm:400mm:20mm", "rate=2Gbps"], ["2Gbps", "fail"]),
        ]:
            with self.subTest(vary):
                flags = [f"--vary={each}" for each in vary]
                done = self.lanecheck("sweep", FLEX, *QUICK, *flags, "--out=out")
                self.assertNotIn("gnuplot", done.stderr)
                picture = ElementTree.parse(self.folder / f"out/{plot}.svg").getroot()
                for word in words:
                    self.assertIn(word, "".join(picture.itertext()))

    def test_the_yield_is_the_share_of_lengths_within_the_limit(self):
        # 20 dB/m meets the limit of 6.8 dB at 340 mm: three quarters of 280 to 360 mm.
        words = [
            "sweep",
            "cable:name=flex,length=1m,loss=20dB@1.25GHz+50dB@5GHz",
            *QUICK,
        ]
        words += ["--vary=flex.z=100+-1%", "--vary=flex.length=320mm+-40mm"]
        text = self.lanecheck(*words, "--samples=400", "--out=out", code=1).stdout
        summary = json.loads(self.files("out")["summary.json"])
        found = summary["yields"][0]
        self.assertLess(found["low"], 0.75)
        self.assertGreater(found["high"], 0.75)
        self.assertLess(found["high"] - found["low"], 0.1)
        self.assertIn(f"({found['passed']} of 400)", text)
        self.assertIn("flex.length matters most", text)

        def drawn(*more):
            return [each["study"]["varied"] for each in self.results(*words, *more)]

        self.assertEqual(drawn("--samples=5"), drawn("--samples=9")[:5])
        self.assertNotEqual(drawn("--samples=5"), drawn("--samples=5", "--seed=2"))


class Baseline(StudyCase):
    def test_moved_new_and_gone_channels_are_named(self):
        self.cables(same=1, worse=6, gone=2)
        self.lanecheck("batch", "cables", *QUICK, "--out", "before", code=0)
        (self.folder / "cables/gone.s4p").unlink()
        self.cables(worse=7, fresh=1)
        words = ["batch", "cables", *QUICK, "--baseline", "before"]
        text = self.lanecheck(*words, code=1).stdout
        moves = text[text.index("baseline") :]
        self.assertRegex(moves, r"worse +verdict +pass +FAIL")
        self.assertRegex(moves, r"insertion-loss +pass \+0.80 dB +fail -0.20 dB +-1.00")
        self.assertIn(
            "1 new; 1 no longer here: cables/gone.s4p", re.sub(r"\s+", " ", moves)
        )
        self.assertNotIn("same", moves)
        fresh, same, worse = (result["baseline"] for result in self.results(*words))
        self.assertEqual((fresh, same), ({}, {"verdict": "pass", "moved": []}))
        self.assertAlmostEqual(worse["moved"][0]["margin"], 0.8, delta=0.01)

        words = ["check", "cables/worse.s4p", *QUICK, "--baseline", "before"]
        self.assertRegex(self.lanecheck(*words, code=1).stdout, r"verdict +pass +FAIL")

"""--max-regression, and what a CI server reads."""

import csv
import json
from xml.etree import ElementTree

from studies import QUICK, StudyCase

GATE = ["--baseline", "before", "--max-regression", "0.5dB"]


class GateCase(StudyCase):
    def failures(self):
        """{(classname, name): text}, once the counts have been held against the cases."""
        top = ElementTree.parse(self.folder / "out/junit.xml").getroot()
        for group in (top, *top):
            for count, tag in (("tests", "testcase"), ("failures", "failure")):
                self.assertEqual(int(group.get(count)), len(list(group.iter(tag))))
        return {
            (case.get("classname"), case.get("name")): case[0].text
            for case in top.iter("testcase")
            if case[0].tag == "failure"
        }


class Files(GateCase):
    def setUp(self):
        super().setUp()
        self.cables(a=1, b=2)
        self.batch = ["batch", "cables", *QUICK]
        self.lanecheck(*self.batch, "--out", "before", code=0)

    def test_a_margin_may_fall_by_the_limit_and_no_more(self):
        self.cables(a=1.4, b=2.6)  # twice as much more at 5 GHz
        self.lanecheck(*self.batch, *GATE[:2], code=0)
        self.lanecheck(*self.batch, *GATE[:3], "1.3dB", code=0)
        done = self.lanecheck(*self.batch, *GATE[:3], "1dB", "--out=out", code=1)
        self.assertRegex(done.stdout, r"b +insertion-loss-5ghz .* -1.20 dB, regression")
        self.assertIn("FAIL: 1 of 2 channels regressed", done.stdout)
        said = "insertion-loss-5ghz went from pass +16.8 dB to pass +15.6 dB"
        self.assertEqual(self.failures(), {("cables/b_s4p", "regression"): said})

        files = self.files("out")
        a, b = csv.DictReader(files["results.csv"].decode().splitlines())
        self.assertEqual((a["regression"], b["regression"]), ("", said))
        self.assertEqual(a["baseline_verdict"], "pass")
        self.assertAlmostEqual(float(a["change:agilex3:insertion-loss"]), -0.4, 2)
        summary = json.loads(files["summary.json"])
        moves = summary["baseline"]["moves"]
        self.assertEqual(summary["verdict"], "fail")
        self.assertEqual([move["regressed"] for move in moves], [False] * 3 + [True])
        self.assertAlmostEqual(moves[2]["margin_before"], 4.8, 2)

    def test_a_channel_that_vanished_fails_and_a_new_one_does_not(self):
        self.cables(c=3)
        self.lanecheck(*self.batch, *GATE, code=0)
        (self.folder / "cables/a.s4p").unlink()
        self.lanecheck(*self.batch, *GATE[:2], code=0)
        self.lanecheck(*self.batch, *GATE, "--out=out", code=1)
        self.assertIn("cables/a.s4p", self.failures()["baseline", "vanished channels"])

    def test_a_single_check_is_gated_against_its_line_of_a_batch(self):
        words = ["check", "./cables/b.s4p", *QUICK, *GATE, "--out=out"]
        self.lanecheck(*words, code=0)
        self.assertEqual(self.failures(), {})
        self.cables(b=2.6)
        self.assertIn("has regressed", self.lanecheck(*words, code=1).stdout)
        self.assertEqual(list(self.failures()), [("b", "regression")])
        self.assertTrue(self.json(*words, code=1)["baseline"]["regressed"])

    def test_a_namesake_in_another_folder_is_new(self):
        self.cables("other", a=5)
        found = self.results("batch", "cables", "other", *QUICK, *GATE, code=0)
        self.assertEqual(found[2]["baseline"], {})
        (alone,) = self.results("check", "other/a.s4p", *QUICK, *GATE, code=0)
        self.assertEqual(alone["baseline"], {})
        same = self.results("batch", self.folder / "cables", *QUICK, *GATE, code=0)
        self.assertEqual([each["baseline"]["verdict"] for each in same], ["pass"] * 2)

    def test_a_check_whose_own_baseline_is_of_another_channel_fails(self):
        self.lanecheck("check", "cables/a.s4p", *QUICK, "--out=before")
        self.lanecheck("check", "cables/a.s4p", *QUICK, *GATE, code=0)
        done = self.lanecheck("check", "cables/b.s4p", *QUICK, *GATE, code=1)
        self.assertIn("1 channel vanished", done.stdout)

    def test_shards_leave_vanished_channels_to_the_merge(self):
        (self.folder / "cables/a.s4p").unlink()
        self.cables(c=1)
        for shard in (1, 2):
            words = [*self.batch, *GATE, f"--shard={shard}/2", "--json"]
            done = self.lanecheck(*words, code=0)
            self.assertIn("cannot tell whether a channel has vanished", done.stderr)
            self.write(f"{shard}.jsonl", done.stdout)
        self.lanecheck("merge", "1.jsonl", "2.jsonl", *GATE, code=1)

    def test_the_flag_needs_a_baseline_and_decibels(self):
        for words in (self.batch, ["check", "cables/a.s4p", *QUICK]):
            self.assert_refused([*words, *GATE[2:]], "needs --baseline")
            self.assert_refused([*words, *GATE[:3], "-1dB"], "max-regression")
            self.assert_refused([*words, *GATE[:3], "3mm"], "max-regression")


def row(value, limit=None, unit="dB", status="pass"):
    """A check whose value must stay over a limit in dB or a ratio, and under any other."""
    if limit is None:
        return {"id": "x", "profile": "p", "status": value}
    margin = value - limit if unit in ("dB", "ratio") else limit - value
    numbers = {"value": value, "limit": limit, "margin": margin, "unit": unit}
    return {**row(status), **numbers}


class Lines(GateCase):
    def line(self, name, *checks, **more):
        result = {"schema": 1, "name": "a.b", "verdict": "pass", "checks": checks}
        return self.write(name, json.dumps({**result, **more}) + "\n")

    def test_what_counts_as_a_regression(self):
        skew, eye = (100e-12, "s"), (1, "ratio")
        for before, now, regressed in [
            (row(-3, -6), row(-3.5, -6), False),
            (row(-3, -6), row(-3.51, -6), True),
            (row(300, 0), row(280, 0), False),  # both are numerical noise
            (row(0.1e-12, *skew), row(5e-12, *skew), False),  # 0.5 dB is 5.9 %
            (row(0.1e-12, *skew), row(7e-12, *skew), True),
            (row(3, *eye), row(2.85, *eye), False),
            (row(3, *eye), row(2.8, *eye), True),
            (row(0, 0, "count"), row(1, 0, "count", "advice"), True),
            (row(-5.9, -6), row(-6.1, -6, status="fail"), True),
            (row(-3, -6), row(-3, -6, status="incomplete"), True),
            (row(-3, -6), row("skipped"), True),
            (row(-3, -6), None, True),
            (row("skipped"), None, False),
            (row("skipped"), row(-3, -6), False),
            (row(-7, -6, status="fail"), row(-7, -6, status="waived"), False),
            (row(-7, -6, status="waived"), row(-9, -6, status="waived"), False),
        ]:
            with self.subTest(before=before, now=now):
                self.line("before", before)
                self.line("now", *filter(None, [now]))
                self.lanecheck("merge", "now", *GATE, code=int(regressed))

    def test_a_verdict_that_worsens_fails_but_an_error_keeps_its_code(self):
        self.line("before")
        self.line("now", verdict="incomplete")
        self.lanecheck("merge", "now", *GATE[:2], code=3)
        self.lanecheck("merge", "now", *GATE, "--out=out", code=1)
        said = "verdict went from pass to incomplete"
        self.assertEqual(self.failures(), {("a_b", "regression"): said})
        self.lanecheck("merge", self.line("now", verdict="error"), *GATE, code=2)

    def test_junit_has_the_reason_as_text_and_no_dot_in_a_class(self):
        self.line("now", row(-7, -6, status="fail"), verdict="fail")
        self.lanecheck("merge", "now", "--out=out", code=1)
        self.assertIn("margin -1.00 dB", self.failures()["a_b", "x (p)"])

    def test_a_merge_warns_of_different_releases(self):
        first, second = self.line("1", version="1.0.0"), self.line("2", version="1.4.0")
        self.assertIn("(1.0.0, 1.4.0)", self.lanecheck("merge", first, second).stderr)
        self.assertNotIn("releases", self.lanecheck("merge", first, first).stderr)

"""Every value of a study's tables, from lines of results in which no two numbers are alike."""

import csv
import json
import re
from xml.etree import ElementTree

from studies import FLEX, QUICK, StudyCase


def check(name, status, margin=None, **more):
    numbers = (
        {"value": margin - 6, "limit": -6, "margin": margin, "unit": "dB"}
        if margin
        else {}
    )
    return {"id": name, "profile": "p", "status": status, **numbers, **more}


def lane(loss_db, height_v=None, width_ui=0.5):
    eye = {"eye": {"height_v": height_v, "width_ui": width_ui}} if height_v else {}
    return {"nyquist_loss_db": loss_db, **eye}


def result(name, verdict, checks=(), **more):
    return {
        "schema": 1,
        "name": name,
        "verdict": verdict,
        "checks": list(checks),
        **more,
    }


MIXED = result(
    "mixed",
    "fail",
    [
        check("fine", "pass", 2.5, caveat="a guess", basis="derived", source="a book"),
        check(
            "loss", "fail", -1.25, frequency_hz=1.5e9, where="lane 2", segment="flex"
        ),
        check("band", "incomplete", 7.5, note="the file is short"),
        check("absent", "skipped", note="one lane"),
        check("layout", "advice", -8.5, advisory=True),
        check("coupling", "waived", -9.5, note="the vendor agreed"),
        check("unsure", "waived", 4.5, note="never mind"),
    ],
    signal_verdict="pass",
    limits_verdict="fail",
    rate_bps=2.25e9,
    max_trace_m=0.125,
    lanes=[lane(-3.5, 0.21, 0.61), lane(-4.5, 0.23, 0.57), lane(-2.5, 0.19, 0.63)],
    warnings=["first", "second", "third"],
)
# As the first release wrote them: no partial verdicts, caveats or waivers.
OLD = result("old", "pass", [check("loss", "pass", 0.75)], lanes=[lane(-1.5)])
BROKEN = result("broken", "error", error="it is cut short")


class TableCase(StudyCase):
    def lines(self, name, *results):
        return self.write(name, "".join(json.dumps(each) + "\n" for each in results))

    def output(self, name):
        return (self.folder / "out" / name).read_text()

    def page_rows(self):
        """The cells of each row of the page's tables, as (classes, text)."""
        cell = re.compile(r'<td(?: class="([^"]*)")?[^>]*>(.*?)</td>')
        return [
            [
                (kinds, re.sub("<small>.*|</?a[^>]*>", "", text))
                for kinds, text in cell.findall(row)
            ]
            for row in re.findall(r"<tr>(.*?)</tr>", self.output("report.html"))
        ]


class Tables(TableCase):
    def setUp(self):
        super().setUp()
        name = self.lines("in.jsonl", OLD, MIXED, BROKEN)
        self.text = self.lanecheck("merge", name, "--out=out", code=2).stdout

    def test_every_column_of_the_csv(self):
        old, mixed, broken = csv.DictReader(self.output("results.csv").splitlines())
        wanted = {
            "name": "mixed",
            "source": "mixed",
            "verdict": "fail",
            "rate_bps": "2250000000",
            "nyquist_loss_db": "-4.5",
            "tightest_check": "loss",
            "tightest_profile": "p",
            "margin": "-1.25",
            "margin_unit": "dB",
            "eye_height_v": "0.19",
            "eye_width_ui": "0.57",
            "max_trace_m": "0.125",
            "warnings": "3",
            "error": "",
            "margin:p:loss": "-1.25",
            "margin:p:fine": "2.5",
            "margin:p:band": "",
            "margin:p:absent": "",
            "margin:p:layout": "-8.5",
            "margin:p:coupling": "-9.5",
            "margin:p:unsure": "",
            "signal_verdict": "pass",
            "limits_verdict": "fail",
            "caveats": "1",
            "waived": "2",
        }
        self.assertEqual(list(mixed.items()), list(wanted.items()))
        self.assertEqual(list(old.values())[-4:], ["", "", "0", "0"])
        self.assertEqual((old["margin"], old["eye_height_v"]), ("0.75", ""))
        self.assertEqual(
            (broken["verdict"], broken["error"]), ("error", "it is cut short")
        )

    def test_junit_gives_each_reason(self):
        top = ElementTree.fromstring(self.output("junit.xml"))
        said = {
            (case.get("classname"), case.get("name")): (
                case[0].tag,
                case[0].get("message") or case[0].text,
            )
            for case in top.iter("testcase")
        }
        numbers = "-7.25 dB against -6.00 dB, margin -1.25 dB at 1.5 GHz, lane 2"
        self.assertEqual(said["mixed", "loss (p)"], ("failure", f"fail: {numbers}"))
        self.assertEqual(said["mixed", "absent (p)"], ("skipped", "skipped: one lane"))
        self.assertEqual(said["broken", "input"], ("error", "it is cut short"))
        for name, tag, pattern in [
            ("band", "error", "^incomplete: .*; the file is short$"),
            ("fine", "system-out", "^pass: .*; caveat: a guess$"),
            ("layout", "system-out", "^advice: .*margin -8.50 dB$"),
            ("coupling", "skipped", "^waived: .*; the vendor agreed$"),
        ]:
            self.assertEqual(said["mixed", f"{name} (p)"][0], tag)
            self.assertRegex(said["mixed", f"{name} (p)"][1], pattern)
        counts = [top.get(key) for key in ("tests", "failures", "errors", "skipped")]
        self.assertEqual(counts, ["9", "1", "2", "3"])
        self.assertEqual(
            {each.get("name"): each.get("value") for each in top.iter("property")},
            {"signal_verdict": "pass", "limits_verdict": "fail"},
        )

    def test_the_summary_counts_all(self):
        none = {"pass": 0, "fail": 0, "error": 0, "incomplete": 0}
        wanted = {
            "schema": 1,
            "verdict": "error",
            "channels": 3,
            "verdicts": none | {"pass": 1, "fail": 1, "error": 1},
            "signal_verdicts": none | {"pass": 1},
            "limits_verdicts": none | {"fail": 1},
            "caveats": 1,
            "waived": 2,
        }
        self.assertEqual(json.loads(self.output("summary.json")), wanted)

    def test_the_terminal_shows_each_value_under_its_heading(self):
        heading, _, mixed = (
            re.split(r"  +", row) for row in self.text.splitlines()[:3]
        )
        wanted = {
            "channel": "mixed",
            "verdict": "FAIL",
            "signal": "pass",
            "limits": "FAIL",
            "loss": "-4.50 dB",
            "tightest check": "loss",
            "margin": "-1.25 dB",
            "eye height": "190 mV",
            "eye width": "0.57 UI",
            "trace left": "125 mm",
            "caveats": "1",
        }
        self.assertEqual(dict(zip(heading, mixed, strict=True)), wanted)
        for line in [
            "ERROR +3 channels: 1 could not be checked, 1 failed, 1 passed",
            "signal +1 passed",
            "limits +1 failed",
            "caveat +fine in mixed: a guess",
            "waived +2 checks in all: coupling, unsure",
            "skipped +1 check in all: absent",
        ]:
            self.assertRegex(self.text, f"\n{line}\n")

    def test_the_page_lists_the_worst_first_and_every_check(self):
        rows = self.page_rows()
        self.assertEqual([row[1][1] for row in rows[1:4]], ["broken", "mixed", "old"])
        self.assertEqual(
            [rows[2][2], *rows[2][5:7]],
            [("word bad", "FAIL"), ("word good", "pass"), ("word bad", "FAIL")],
        )
        checks = [[text for _, text in row] for row in rows if len(row) == 8]
        loss = [
            "FAIL",
            "loss",
            "-1.25 dB",
            "-7.25 dB",
            "-6.00 dB",
            "1.5 GHz",
            "",
            "lane 2",
        ]
        self.assertIn(loss, checks)
        self.assertIn(["waived", "coupling", "-9.50 dB"], [row[:3] for row in checks])
        page = re.sub("<[^>]*>", " ", self.output("report.html"))
        for words in [
            "The signal gets through, but the limits are not met",
            "caveat +fine: a guess",
            "waived +coupling :[^\n]*the vendor agreed",
            "most of it comes from flex",
            "derived: a book",
        ]:
            self.assertRegex(page, words)


class Sweep(TableCase):
    def test_varied_keys_are_columns_in_si_units(self):
        varied = ["--vary=flex.length=50mm,0.2m", "--vary=tx.deemphasis=off,3.5dB"]
        self.lanecheck("sweep", FLEX, *QUICK, *varied, "--out=out")
        rows = list(csv.DictReader(self.output("results.csv").splitlines()))
        self.assertEqual(
            [row["flex.length"] for row in rows], ["0.05"] * 2 + ["0.2"] * 2
        )
        self.assertEqual([row["tx.deemphasis"] for row in rows], ["off", "3.5"] * 2)
        self.assertEqual(rows[1]["source"], "flex.length=50mm tx.deemphasis=3.5dB")
        self.assertAlmostEqual(float(rows[2]["nyquist_loss_db"]), -4, delta=0.05)

    def test_the_yield_counts_only_passes_and_names_the_worst_sample(self):
        samples = [
            ("pass", 3),
            ("fail", -1),
            ("incomplete", 2),
            ("fail", -2),
            ("pass", 1),
        ]
        lines = []
        for place, (verdict, margin) in enumerate(samples, 1):
            varied = [{"key": "k", "text": str(place), "value": place, "drawn": True}]
            study = {"kind": "sweep", "id": "x", "channel": place, "channels": 5}
            study |= {"samples": 5, "varied": varied}
            lines.append(
                result("a", verdict, [check("loss", verdict, margin)], study=study)
            )
        text = self.lanecheck(
            "merge", self.lines("in.jsonl", *lines), "--out=out"
        ).stdout
        (found,) = json.loads(self.output("summary.json"))["yields"]
        self.assertEqual((found["passed"], found["yield"]), (2, 0.4))
        self.assertRegex(text, r"yield +40.0% \(2 of 5\)")
        self.assertRegex(text, r"worst +k=4,")
        order = [row[1][1] for row in self.page_rows()[1:6]]
        self.assertEqual(order, ["k=4", "k=2", "k=3", "k=5", "k=1"])

    def test_the_page_gives_a_limit_s_range_and_only_the_settings_that_all_share(self):
        lines = [
            result(
                rate,
                "pass",
                [check("loss", "pass", 1, limit=limit)],
                settings={"rate": rate, "profile": "p"},
                lanes=[{"lane": 1, **lane(-1.5, 0.25, 0.75)}],
            )
            for rate, limit in (("1Gbps", -3), ("2Gbps", -6))
        ]
        self.lanecheck("merge", self.lines("in.jsonl", *lines), "--out=out")
        rows = [[text for _, text in row] for row in self.page_rows()]
        self.assertIn(["loss", "-6.00 dB to -3.00 dB", ""], rows)
        self.assertIn(["1", "-1.50 dB", "250 mV", "0.75 UI"], rows)
        shared = self.output("report.html").partition("that all share")[2]
        self.assertEqual(re.findall("<span>(.*?)</span>", shared), ["profile"])

    def test_a_margin_in_another_unit_ranks_as_twenty_log_of_its_ratio(self):
        ratio = check("eye", "pass", 1, value=2, limit=1, unit="ratio")  # 6.02 dB
        lines = [
            result(str(db), "pass", [ratio, check("loss", "pass", db)])
            for db in (6, 6.1)
        ]
        self.lanecheck("merge", self.lines("in.jsonl", *lines), "--out=out")
        rows = csv.DictReader(self.output("results.csv").splitlines())
        self.assertEqual([row["tightest_check"] for row in rows], ["loss", "eye"])

    def test_a_failure_is_graver_than_an_incomplete_result(self):
        lines = self.lines("in.jsonl", result("a", "incomplete"), result("b", "fail"))
        self.lanecheck("merge", lines, code=1)


class Baseline(TableCase):
    def test_namesakes_are_matched_by_their_paths(self):
        self.cables("old", flex=2)
        self.cables("new", flex=1)
        self.lanecheck("batch", "old", "new", *QUICK, "--out=out")
        again = self.results("batch", "new", "old", *QUICK, "--baseline=out")
        self.assertEqual([each["baseline"]["moved"] for each in again], [[], []])

    def moves(self, before, after):
        earlier = self.lines("before.jsonl", result("a", "pass", before))
        later = self.lines("after.jsonl", result("a", "pass", after))
        (line,) = self.results("merge", later, "--baseline", earlier, "--out=out")
        return [move["id"] for move in line["baseline"]["moved"]]

    def test_a_move_counts_from_a_hundredth_of_a_decibel(self):
        changes = {"still": 0.009, "up": 0.011, "down": -0.011}
        before = [check(name, "pass", 2) for name in changes]
        after = [check(name, "pass", 2 + change) for name, change in changes.items()]
        self.assertEqual(self.moves(before, after), ["up", "down"])

    def test_in_other_units_from_a_thousandth_of_the_limit(self):
        def skew(name, margin):
            return check(
                name, "pass", margin, value=1e-9 - margin, limit=1e-9, unit="s"
            )

        before = [skew("still", 5e-10), skew("moved", 5e-10)]
        after = [skew("still", 5.009e-10), skew("moved", 5.011e-10)]
        self.assertEqual(self.moves(before, after), ["moved"])

    def test_a_new_status_and_a_check_that_came_or_went_count(self):
        before = [check("waived", "fail", -1), check("gone", "pass", 1)]
        after = [check("waived", "waived", -1), check("new", "pass", 1)]
        self.assertEqual(self.moves(before, after), ["waived", "new", "gone"])

    def test_a_gain_is_green_and_a_loss_red(self):
        self.moves(
            [check("better", "pass", 1), check("worse", "pass", 3)],
            [check("better", "pass", 1.5), check("worse", "pass", 2)],
        )
        rows = {row[1][1]: row[2:] for row in self.page_rows() if len(row) == 5}
        self.assertEqual(rows["better"][2], ("word good", "+0.50 dB"))
        self.assertEqual(rows["worse"][2], ("word bad", "-1.00 dB"))
        self.assertEqual(
            [text for _, text in rows["worse"][:2]], ["pass +3.00 dB", "pass +2.00 dB"]
        )


class Ranking(TableCase):
    def rank(self, **candidates):
        """Each candidate is its verdict, its lane and the status of its crosstalk check."""
        lines = []
        for place, (name, (verdict, worst, status)) in enumerate(candidates.items()):
            crosstalk = check("crosstalk", status)
            if status == "caveat":
                crosstalk = check("crosstalk", "pass", caveat="1 mm", lacks_data=True)
            study = {
                "kind": "compare",
                "id": "x",
                "channel": place + 1,
                "channels": len(candidates),
            }
            lines.append(result(name, verdict, [crosstalk], lanes=[worst], study=study))
        self.text = " ".join(
            self.lanecheck("merge", self.lines("in.jsonl", *lines)).stdout.split()
        )
        return self.names("merge", "in.jsonl")

    def test_less_data_never_wins_by_its_taller_eye(self):
        order = self.rank(
            skipped=("pass", lane(-1, 0.4), "skipped"),
            guessed=("pass", lane(-2, 0.3), "caveat"),
            eyeless=("pass", lane(-1), "pass"),
            known=("pass", lane(-3, 0.2), "pass"),
        )
        self.assertEqual(order, ["known", "eyeless", "guessed", "skipped"])
        said = (
            "guessed (3) looks better than known (1), but has less data for crosstalk"
        )
        self.assertIn(said, self.text)
        self.assertIn("skipped (4) looks better than known (1)", self.text)

    def test_nothing_is_said_where_the_order_is_the_same(self):
        order = self.rank(
            b=("pass", lane(-4, 0.1), "skipped"), a=("pass", lane(-3, 0.2), "pass")
        )
        self.assertEqual(order, ["a", "b"])
        self.assertNotIn("less data", self.text)

    def test_leaving_out_what_fails_does_not_overtake_the_failure(self):
        order = self.rank(
            one_lane=("pass", lane(-2.9, 0.3), "skipped"),
            short=("incomplete", lane(-3, 0.3), "incomplete"),
            whole=("fail", lane(-3, 0.2), "fail"),
        )
        self.assertEqual(order, ["whole", "one_lane", "short"])
        self.assertIn("none passes on full data; first comes whole", self.text)

    def test_a_clearly_better_cable_still_leads_a_failure(self):
        order = self.rank(
            whole=("fail", lane(-3, 0.2), "fail"),
            better=("pass", lane(-2, 0.3), "skipped"),
        )
        self.assertEqual(order, ["better", "whole"])

    def test_a_data_sheet_follows_a_measurement_with_more_loss(self):
        self.cables(measured=3)
        self.assertEqual(
            self.names("compare", "--with", FLEX, "cables", *QUICK),
            ["measured", "flex"],
        )

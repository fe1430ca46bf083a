"""Profiles that extend others, the vendors' layout rules, and limits on length and vias."""

import math

from program import EXAMPLES, ProgramCase

RATE = ["--rate", "1Gbps"]
MIL = 25.4e-6 * math.sqrt(4) / 299792458  # seconds, at dk=4
FLEX = EXAMPLES / "cables" / "flex.s4p"


class Extending(ProgramCase):
    def test_checks_are_replaced_by_id_through_generations(self):
        self.write(
            "a/base.yaml",
            "extends: agilex3\nchecks:\n"
            "  - {id: return-loss, term: Sdd11, at: 1GHz, most: -50dB}\n"
            "  - {id: extra, term: Sdd21, at: 1GHz, least: -1dB}\n",
        )
        self.write(
            "a/mine.yaml",
            "extends: base.yaml\nchecks:\n"
            "  - {id: insertion-loss, skip: not here}\n"
            "  - {id: extra, term: Sdd21, at: 2GHz, least: -9dB}\n",
        )
        original = self.checks("trace", *RATE, "--profile", "agilex3")
        rows = self.checks("trace", *RATE, "--profile", "a/mine.yaml", code=1)
        self.assertEqual(list(rows), [*original, "extra"])
        self.assertEqual({row["profile"] for row in rows.values()}, {"mine"})
        self.assertEqual(rows["insertion-loss"]["status"], "skipped")
        limits = [
            rows[name]["limit"]
            for name in ("insertion-loss-5ghz", "return-loss", "extra")
        ]
        self.assertEqual(limits, [-20.8, -50, -9])
        result = self.json(
            "check", "trace", *RATE, "--no-eye", "--profile", "a/mine.yaml"
        )
        self.assertEqual(
            [entry["file"] for entry in result["inputs"]],
            ["a/mine.yaml", "a/base.yaml"],
        )
        self.assert_refused(
            ["check", "trace", "--rate", "3Gbps", "--profile", "a/mine.yaml"],
            "2.5 Gbps",
        )

    def test_a_profile_s_ends_are_used_unless_the_user_sets_them(self):
        self.write("base.yaml", "extends: dphy\ntx: {swing: 150mV, c: 2pF}\n")
        self.write(
            "mine.yaml", "extends: base.yaml\ntx: {swing: 170mV}\nrx: {c: 3pF}\n"
        )
        words = ["eye", "trace", *RATE, "--set", "rx.c=0.5pF"]
        got = self.json(*words, "--profile", "mine.yaml")
        by_hand = self.json(*words, "--set", "tx.swing=170mV", "--set", "tx.c=2pF")
        self.assertEqual(got["lanes"], by_hand["lanes"])
        self.assertNotEqual(got["lanes"], self.json(*words)["lanes"])
        self.assert_refused(
            [*words, "--profile", "mine.yaml,base.yaml"], "--set tx.swing="
        )

    def test_mistakes_give_the_line(self):
        for text, part in [
            ("extends: dphi", "did you mean dphy"),
            ("extends: bad.yaml", "extend itself"),
            ("extends: gone.yaml", "gone.yaml"),
            ("{extends: dphy, signalling: cphy}", "extend cphy instead"),
            ("{extends: dphy, tx: {swnig: 1V}}", "tx.swing"),
            ("{extends: dphy, rx: {c: 1V}}", "rx.c"),
            ("checks: [{id: a, measure: via-count, most: 1.5}]", "whole"),
            ("checks: [{id: a, measure: trace-length}]", "`most:`"),
            ("checks: [{id: a, measure: eye, protects: eye}]", "protects no other"),
        ]:
            with self.subTest(text):
                self.write("bad.yaml", f"# a remark\n{text}\n")
                words = ["check", "trace", *RATE, "--profile", "bad.yaml"]
                self.assert_refused(words, "bad.yaml:2", part)


class Vendors(ProgramCase):
    def test_the_skew_limits_in_seconds(self):
        for name, within, between in [
            ("agilex5", None, 40 * MIL),
            ("versal-dphy", 2e-12, 8e-12),
            ("versal-cphy", 2e-12, 160e-12),
            ("esp32p4", 10 * MIL, 30 * MIL),
            ("ti-fpdlink", 5 * MIL, 25 * MIL),
            ("ti-jacinto", 0.02 / 2e9, 0.1 / 2e9),
            ("rk3568", 12 * MIL, 36 * MIL),
        ]:
            rate = "2Gsps" if "cphy" in name else "2Gbps"
            rows = self.checks(
                "skew:intra=1ps,inter=7ps,lanes=2", "--rate", rate, "--profile", name
            )
            self.assertEqual(rows["insertion-loss"]["status"], "pass")
            for check, wanted in [
                ("skew-intra-lane", within),
                ("skew-inter-lane", between),
            ]:
                if wanted:
                    self.assertAlmostEqual(rows[check]["limit"] / wanted, 1, 6, name)

    def test_length_and_vias_add_up_along_the_channel(self):
        words = [
            "trace:length=4in",
            "via:repeat=2",
            "cable:length=1m,loss=1dB@1GHz",
            *RATE,
            "--profile",
            "ti-jacinto",
        ]
        rows = self.checks("trace:length=6in", *words)
        self.assertEqual(
            [rows[name]["margin"] for name in ("trace-length", "via-count")], [0, 0]
        )
        rows = self.checks("trace:length=7in", "via", *words, code=1)
        self.assertAlmostEqual(rows["trace-length"]["margin"], -0.0254)
        self.assertEqual(
            (rows["via-count"]["value"], rows["via-count"]["status"]), (3, "fail")
        )

    def test_a_file_does_not_show_its_vias_or_length(self):
        words = [*RATE, "--profile", "rk3568"]
        rows = self.checks(FLEX, *words, code=3)
        for name in ("trace-length", "via-count"):
            self.assertIn("has no role", rows[name]["note"])
        rows = self.checks(f"{FLEX}:role=board,length=1in", *words)
        self.assertIn("not counted", rows["via-count"]["caveat"])

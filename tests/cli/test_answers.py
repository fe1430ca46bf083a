"""What `solve` and the fixes say beside their answer: the signal's limit, caveats and costs."""

import json
import math

from program import ProgramCase

CABLE = "cable:name=f,loss=15dB/m@1.25GHz"
TIGHT_PAIR = "trace:height=0.2104mm,dk=4.4,thickness=35um,spacing=0.15mm,width=0.18mm,length=116mm"


class BySignal(ProgramCase):
    def verdicts(self, *words):
        result = self.json("check", *words, "--no-fixes")
        return result["signal_verdict"], result["limits_verdict"]

    def test_the_longest_length_is_where_the_signal_verdict_turns(self):
        words = (CABLE, "--rate=200Mbps")
        answer = self.json("solve", *words, "--for=f.length", code=0)
        longest = answer["signal_value"]
        self.assertGreater(longest, 1.4 * answer["value"])
        self.assertEqual(answer["limited_by"], "insertion-loss")
        self.assertEqual(answer["signal_limited_by"], "eye")
        self.assertEqual(answer["signal_ranges"][-1]["to"]["value"], longest)
        for factor, signal in (1, "pass"), (1.002, "fail"):
            length = f"--set=f.length={longest * factor:.6g}m"
            self.assertEqual(self.verdicts(*words, length), (signal, "fail"))

    def test_the_signal_has_an_answer_where_the_limits_have_none(self):
        words = (
            "solve",
            CABLE,
            "--rate=200Mbps",
            "--for=f.length",
            "--within=600mm:650mm",
        )
        answer = self.json(*words, code=1)
        self.assertNotIn("value", answer)
        self.assertEqual(
            (answer["signal_verdict"], answer["signal_value"]), ("pass", 0.65)
        )
        self.assertNotIn("signal_limited_by", answer)
        self.assertRegex(
            self.lanecheck(*words).stdout, r"\nsignal .*passes at\s+650\s+mm"
        )

    def test_it_is_left_out_if_nothing_passes_or_no_eye_is_asked_for(self):
        words = ("solve", CABLE, "--rate=2.5Gbps", "--for=f.length")
        answer = self.json(*words, "--within=2m:2.5m", code=1)
        self.assertEqual(
            (answer["signal_verdict"], answer.get("signal_value")), ("fail", None)
        )
        answer = self.json(*words, "--no-eye", code=0)
        self.assertEqual([key for key in answer if key.startswith("signal")], [])

    def test_a_waiver_does_not_get_the_signal_through(self):
        words = (
            "solve",
            CABLE,
            "--rate=2Gbps",
            "--for=f.length",
            "--within=400mm:900mm",
        )
        plain = self.json(*words)
        waived = self.json(*words, "--waive=eye")
        self.assertEqual(waived["signal_value"], plain["signal_value"])
        self.assertEqual(waived["signal_limited_by"], "eye")

    def test_a_key_of_which_more_helps_has_its_least(self):
        words = (CABLE + ",length=300mm", "--rate=1Gbps")
        answer = self.json(
            "solve", *words, "--for=tx.swing", "--within=50mV:270mV", code=0
        )
        self.assertEqual(answer["signal_value"], answer["value"])
        self.assertLess(answer["value"], 0.27)


class Assumptions(ProgramCase):
    def test_no_length_is_solved_from_an_invented_loss(self):
        channel = (
            "trace:name=t,length=50mm",
            "cable:name=f,length=100mm",
            "--rate=1Gbps",
        )
        for key in "f.length", "t.length":
            answer = self.json("solve", *channel, "--no-eye", "--for", key, code=3)
            self.assertEqual(
                {"value", "signal_value", "flags", "closest"} & set(answer), set()
            )
            self.assertEqual(answer["ranges"], [])
            self.assertIn("f has no loss given", answer["note"])
        said = self.lanecheck("solve", *channel, "--for=f.length", code=3).stdout
        self.assertNotRegex(said, r"\d m")

    def test_no_fix_is_a_length_from_an_invented_loss(self):
        result = self.json(
            "check", "cable:name=f,length=2m", "--rate=1Gbps", "--no-eye", code=1
        )
        self.assertNotIn("length", str(result["fixes"]))
        self.assertIn("no length is suggested", str(result["remarks"]))

    def test_an_answer_names_the_assumption_that_it_rests_on(self):
        words = (
            "solve",
            "--rate=2.5Gbps",
            "--profile=agilex3",
            "--no-eye",
            "--for=f.length",
        )
        caveat, one_lane = self.json(*words, CABLE, code=0)["caveats"]
        self.assertRegex(caveat, "^insertion-loss-5ghz: .*extrapolated")
        self.assertIn("\ncaveat ", self.lanecheck(*words, CABLE).stdout)
        known = self.json(*words, CABLE + "+40dB/m@5GHz", code=0)
        self.assertEqual(known["caveats"], [one_lane])


class SideEffects(ProgramCase):
    def test_a_wider_spacing_names_its_impedance_and_a_shorter_trace_nothing(self):
        words = (TIGHT_PAIR, "--rate=1.5Gbps", "--profile=agilex3", "--no-eye")
        wider, shorter = self.json("check", *words, code=1)["fixes"][:2]
        spacing = wider["flags"].partition("=")[2]
        widened = TIGHT_PAIR.replace("0.15mm", spacing)
        before, after = (
            self.json("info", trace)["impedance"]["differential_ohm"]
            for trace in (TIGHT_PAIR, widened)
        )
        self.assertGreater(after, 112)
        self.assertIn(f"from {before:.0f} to {after:.0f} ohm", wider["side_effects"])
        self.assertIn("the margin of return-loss falls", wider["side_effects"])
        self.assertRegex(wider["side_effects"], r"impedance-differential falls .* to -")
        self.assertIn("length", shorter["flags"])
        self.assertNotIn("side_effects", shorter)


class LumpedParts(ProgramCase):
    def test_each_part_has_a_fix_that_passes(self):
        for part, key in [
            ("shunt:name=x,c=3pF", "x.c"),
            ("series:name=x,l=8nH", "x.l"),
            ("stub:name=x,length=15mm", "x.length"),
            ("stub:name=x,delay=100ps", "x.delay"),
            ("choke:name=x,z=90ohm,cutoff=8GHz", "x.z"),
        ]:
            with self.subTest(part):
                words = (
                    "check",
                    part,
                    "--rate=2.5Gbps",
                    "--profile=agilex3",
                    "--no-eye",
                )
                flags = self.json(*words, code=1)["fixes"][0]["flags"].split()
                self.assertEqual(flags[1].partition("=")[0], key)
                self.lanecheck(*words, *flags, code=0)

    def test_an_inductance_is_solved_in_henries(self):
        words = (
            "series:name=x,l=1nH",
            "--rate=2.5Gbps",
            "--profile=agilex3",
            "--no-eye",
        )
        answer = self.json("solve", *words, "--for=x.l", code=0)
        # |S11| = X / sqrt(X^2 + (2 Z0)^2) reaches -12 dB at the mask's end, 1.875 GHz.
        reactance = 100 / math.sqrt(10**1.2 - 1)
        self.assertEqual(answer["unit"], "H")
        self.assertAlmostEqual(
            answer["value"] * 2 * math.pi * 1.875e9, reactance, delta=0.02
        )


class Cables(ProgramCase):
    def test_a_lossy_coax_is_offered_a_thicker_gauge(self):
        words = (
            "check",
            "coax:name=c,awg=44,length=900mm",
            "--rate=2.5Gbps",
            "--no-eye",
        )
        flags = self.json(*words, code=1)["fixes"][0]["flags"].split()
        key, gauge = flags[1].split("=")
        self.assertEqual(key, "c.awg")
        self.lanecheck(*words, *flags, code=0)
        self.lanecheck(*words, f"--set=c.awg={int(gauge) + 1}", code=1)

    def test_a_target_beside_a_flat_cable_is_the_trace_s(self):
        answer = self.json("solve", "trace:name=t", "ffc", "--target=95ohm", code=0)
        self.assertEqual(answer["key"], "t.width")

    def test_the_catalogue_stands_for_each_of_its_cables(self):
        words = (
            "batch",
            "catalogue:length=100mm",
            "--rate=1Gbps",
            "--no-eye",
            "--json",
        )
        results = [
            json.loads(line) for line in self.lanecheck(*words).stdout.splitlines()
        ]
        self.assertGreater(len({result["name"] for result in results}), 3)
        self.assertEqual(
            {result["segments"][0]["length_m"] for result in results}, {0.1}
        )


class LinkFrequency(ProgramCase):
    WORDS = (CABLE + ",length=300mm", "--set=link_frequency=1.25GHz", "--no-eye")

    def test_a_rate_that_is_solved_or_swept_replaces_it(self):
        solved = self.json("solve", *self.WORDS, "--for=rate", code=0)
        plain = self.json("solve", self.WORDS[0], "--no-eye", "--for=rate", code=0)
        self.assertEqual(solved["value"], plain["value"])
        swept = self.json(
            "sweep", self.WORDS[0], "--no-eye", "--vary=link_frequency=300MHz"
        )
        self.assertEqual(swept["rate_bps"], 600e6)

    def test_a_lower_rate_is_a_fix_that_holds(self):
        words = (
            "check",
            "cable:length=1m,loss=3.5dB@1GHz+9dB@1.25GHz",
            *self.WORDS[1:],
        )
        (flags,) = (
            fix["flags"] for fix in self.json(*words)["fixes"] if "rate" in fix["flags"]
        )
        self.lanecheck(*words, *flags.split(), code=0)

    def test_muddled_questions_are_refused(self):
        self.assert_refused(
            ["solve", *self.WORDS, "--for=link_frequency"], "--for rate"
        )
        varied = ["--vary=rate=1Gbps", "--vary=link_frequency=1GHz"]
        self.assert_refused(["sweep", *self.WORDS, *varied], "varied twice")

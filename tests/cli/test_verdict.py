"""The two verdicts, caveats, waivers, limits that protect a waveform, and skew."""

import math

from program import ProgramCase, delayed, touchstone

RATE = ["--rate", "2.5Gbps"]
TIGHT_PAIR = "trace:height=0.21mm,dk=4.4,spacing=0.15mm,width=0.18mm,length=130mm"
GRID = [step * 10e6 for step in range(1, 1001)]


def pair(differential, common):
    """A symmetric pair, from each mode's (reflection, thru) at a frequency."""

    def entries(hz):
        (rd, td), (rc, tc) = differential(hz), common(hz)
        terms = {(port, port): (rc + rd) / 2 for port in range(1, 5)}
        terms |= {(1, 3): (rc - rd) / 2, (2, 4): (rc - rd) / 2}
        terms |= {(1, 2): (tc + td) / 2, (3, 4): (tc + td) / 2}
        return terms | {(1, 4): (tc - td) / 2, (2, 3): (tc - td) / 2}

    return touchstone(4, entries, GRID)


def choke(ohms_at_100mhz):
    """An ideal choke: an inductance, with a resistance across it, in the common mode alone."""

    def common(hz):
        z = 1 / (1 / (1j * ohms_at_100mhz * hz / 100e6) + 1 / (10 * ohms_at_100mhz))
        return [part / (z + 50) * delayed(hz, 20e-12) for part in (z, 50)]

    return pair(lambda hz: (0, delayed(hz, 20e-12, -0.1)), common)


class Verdicts(ProgramCase):
    def check(self, *words, code=None):
        result = self.json("check", *words, "--no-fixes", code=code)
        return result, {row["id"]: row for row in result["checks"]}


class TwoQuestions(Verdicts):
    def answers(self, *words):
        result, _ = self.check(*words)
        return [result.get(k) for k in ("signal_verdict", "limits_verdict", "verdict")]

    def test_the_verdict_is_the_worse_of_the_two(self):
        words = [TIGHT_PAIR, "--rate", "1.5Gbps", "--profile", "agilex3"]
        self.assertEqual(self.answers(*words), ["pass", "fail", "fail"])
        weak = ["trace", *RATE, "--set", "tx.swing=30mV"]
        self.assertEqual(self.answers(*weak), ["fail", "pass", "fail"])
        text = self.lanecheck("check", *words, "--no-fixes").stdout
        self.assertRegex(text, r"signal +the signal gets through\n")
        self.assertRegex(text, r"limits +the limits are not met: intra-lane-coupling\n")

    def test_a_question_that_was_not_asked_has_no_answer(self):
        self.assertEqual(
            self.answers("trace", *RATE, "--no-eye"), [None, "pass", "pass"]
        )
        self.assertNotIn("limits_verdict", self.json("eye", "trace", *RATE))


class Caveats(Verdicts):
    def caveats(self, *words):
        _, rows = self.check(*words)
        return {name: row["caveat"] for name, row in rows.items() if "caveat" in row}

    def test_crosstalk_that_is_known_for_a_sliver(self):
        words = [
            "trace:length=2mm,lanes=3",
            "cable:length=298mm,loss=3dB@1.25GHz",
            *RATE,
        ]
        result, rows = self.check(*words, code=0)
        self.assertEqual(result["warnings"], [])
        for name in ("crosstalk-differential", "crosstalk-common", "eye"):
            self.assertIn(
                "not modelled in cable (298 mm of 300 mm)", rows[name]["caveat"]
            )
        count = sum("caveat" in row for row in rows.values())
        self.assertRegex(
            self.lanecheck("check", *words).stdout, f"PASS .*; {count} caveats"
        )
        _, strict = self.check(*words, "--strict", code=3)
        for name, row in rows.items():
            if row["status"] == "pass":
                wanted = "incomplete" if "caveat" in row else "pass"
                self.assertEqual(strict[name]["status"], wanted, name)

    def test_loss_is_a_caveat_only_where_it_is_extrapolated(self):
        words = ["--profile", "agilex3", *RATE]
        self.assertEqual(
            self.caveats("cable:length=0.4m,loss=5dB@1.25GHz", *words),
            {
                "insertion-loss-5ghz": "the loss of cable is extrapolated from 1.25 GHz to 5 GHz"
            },
        )
        self.assertEqual(self.caveats("cable:loss=5dB@1.25GHz+14dB@5GHz", *words), {})

    def test_below_the_first_point_it_matters_only_if_that_point_would_fail(self):
        self.assertEqual(self.caveats("cable:loss=2dB@5GHz", *RATE), {})
        self.assertIn(
            "from 5 GHz to 1.25 GHz",
            self.caveats("cable:loss=9dB@5GHz", *RATE)["insertion-loss"],
        )

    def test_an_invented_loss_is_marked_on_a_pass_and_a_failure(self):
        for length, status in (("100mm", "pass"), ("5m", "fail")):
            _, rows = self.check(f"cable:length={length}", *RATE)
            for name in ("insertion-loss", "eye"):
                self.assertEqual(rows[name]["status"], status)
                self.assertIn("no loss given", rows[name]["caveat"])
        result, _ = self.check(
            "trace", "cable:length=50mm", *RATE, "--profile", "qualcomm-csi"
        )
        self.assertNotIn("max_trace_m", result)

    def test_a_via_s_assumed_planes_are_a_caveat_on_return_loss(self):
        self.assertEqual(list(self.caveats("via", *RATE)), ["return-loss"])
        self.assertEqual(self.caveats("via:planes=0.1mm+0.9mm", *RATE), {})

    def test_a_trace_is_balanced_and_an_ideal_skew_hides_nothing(self):
        self.assertEqual(self.caveats("trace:lanes=2", "skew:intra=1ps", *RATE), {})


class Waivers(Verdicts):
    WORDS = (TIGHT_PAIR, "--rate", "1.5Gbps", "--profile", "agilex3")

    def test_the_row_stays_with_its_numbers_and_reason(self):
        _, before = self.check(*self.WORDS, code=1)
        result, rows = self.check(
            *self.WORDS,
            "--waive",
            "intra-lane-coupling=tried, at 1,500 Mbps,eye",
            code=0,
        )
        row = rows["intra-lane-coupling"]
        self.assertEqual(
            (row["status"], row["note"]), ("waived", "tried, at 1,500 Mbps")
        )
        self.assertEqual(row["margin"], before["intra-lane-coupling"]["margin"])
        self.assertEqual(result["limits_verdict"], "pass")
        self.assertEqual(rows["eye"]["status"], "pass")
        self.assertIn("eye passes in agilex3, so it needs no waiver", result["remarks"])

    def test_other_failures_still_count_and_flags_add_up(self):
        words = [
            *self.WORDS,
            "--set",
            "tx.swing=30mV",
            "--waive",
            "intra-lane-coupling",
        ]
        self.check(*words, code=1)
        result, _ = self.check(*words, "--waive", "eye", code=0)
        self.assertNotIn("signal_verdict", result)

    def test_waiving_all_that_was_judged_is_no_pass(self):
        self.lanecheck(
            "eye", "trace", *RATE, "--set", "tx.swing=30mV", "--waive", "eye", code=3
        )

    def test_in_a_channel_file(self):
        link = f"rate: 1.5Gbps\nprofile: agilex3\nsegments: ['{TIGHT_PAIR}']\nwaive: "
        for waive, reason in [
            ("{intra-lane-coupling: 'a=b,eye'}", "a=b, eye"),
            ("[return-loss, intra-lane-coupling]", "no reason was given"),
        ]:
            _, rows = self.check(self.write("link.yaml", link + waive), code=0)
            self.assertEqual(rows["intra-lane-coupling"]["note"], reason)

    def test_an_unknown_id_is_refused(self):
        self.assert_refused(
            ["check", "trace", *RATE, "--waive", "retrun-loss"], "mean return-loss"
        )
        self.assert_refused(["batch", "trace", *RATE, "--waive", "x"], "the checks are")


class Protected(Verdicts):
    def test_a_choke_is_advice_while_low_power_works(self):
        words = ["trace", self.write("choke.s4p", choke(90)), "trace", *RATE]
        for scope in ([], ["--no-eye"]):
            _, rows = self.check(*words, *scope, code=0)
            row = rows["intra-lane-coupling"]
            self.assertEqual(row["status"], "advice")
            self.assertRegex(
                row["note"], "passed in simulation.*choke or filter in choke"
            )
        _, rows = self.check(*words, "--profile", "agilex3", code=1)
        self.assertIn("choke or filter in choke", rows["intra-lane-coupling"]["note"])

    def test_it_fails_with_the_signal_when_low_power_does(self):
        glitch = "{id: lp-glitch, measure: low-power-glitch, modes: lp, most: 20mV}"
        profile = self.write("p.yaml", f"extends: dphy\nchecks: [{glitch}]")
        choked = ["trace", self.write("choke.s4p", choke(90)), "trace"]
        words = [*choked, *RATE, "--profile", profile]
        result, rows = self.check(*words, code=1)
        _, low_power = self.check(*words, "--set", "mode=lp", code=1)
        self.assertEqual(rows["intra-lane-coupling"]["status"], "fail")
        self.assertEqual(rows["lp-glitch"]["status"], "fail")
        self.assertEqual(rows["lp-glitch"]["value"], low_power["lp-glitch"]["value"])
        self.assertEqual(
            (rows["eye"]["status"], result["signal_verdict"]), ("pass", "fail")
        )

    def test_a_tight_pair_is_advice_and_no_choke(self):
        _, rows = self.check(TIGHT_PAIR, "--rate", "1.5Gbps", code=0)
        self.assertEqual(rows["intra-lane-coupling"]["status"], "advice")
        self.assertIn("tightly coupled pair", rows["intra-lane-coupling"]["note"])

    def test_a_stock_camera_cable_s_common_mode_crosstalk_is_advice(self):
        words = [
            "rpi-15pin:length=500mm,lanes=3",
            "--rate",
            "912Mbps",
            "--set",
            "clock=3",
        ]
        _, rows = self.check(*words, code=0)
        self.assertEqual(rows["crosstalk-common"]["status"], "advice")
        _, rows = self.check(*words, "--profile", "agilex3", code=1)
        self.assertEqual(rows["crosstalk-common"]["status"], "fail")

    def test_half_a_metre_of_it_works_between_ordinary_parts(self):
        link = (
            "trace:length=30mm,lanes=3 choke connector rpi-15pin:length=0.5m connector"
        )
        result, _ = self.check(
            *link.split(),
            "trace:length=60mm,lanes=3",
            "--rate",
            "912Mbps",
            "--set",
            "clock=3",
        )
        self.assertEqual(result["signal_verdict"], "pass")

    def test_a_borrowed_mask_follows_the_trio_s_eye(self):
        trio = "trace:height=0.21mm,dk=4.4,spacing=0.3mm,width=0.3mm,length=200mm"
        words = [trio, "--profile", "cphy", "--rate", "2Gsps"]
        for scope in ([], ["--no-eye"]):
            _, rows = self.check(*words, *scope, code=0)
            self.assertEqual(rows["mode-conversion"]["status"], "advice")
            _, rows = self.check(*words, *scope, "--set", "tx.swing=60mV", code=1)
            self.assertEqual(rows["mode-conversion"]["status"], "fail")


class Skew(Verdicts):
    LANES = ("trace:name=main,length=30mm,lanes=3", "skew:name=detour,inter=2ns")

    def test_skew_beyond_deskew_fails_and_names_its_segment(self):
        for clock in (1, 3):
            result, rows = self.check(
                *self.LANES, *RATE, "--set", f"clock={clock}", code=1
            )
            self.assertEqual(result["signal_verdict"], "fail")
            self.assertEqual(rows["eye"]["segment"], "detour")
            self.assertIn("skew", rows["eye"]["note"])

    def test_with_no_clock_named_it_is_no_pass(self):
        _, rows = self.check(*self.LANES, *RATE, code=3)
        self.assertEqual(rows["eye"]["segment"], "detour")
        self.assertIn("name the clock lane", rows["eye"]["note"])
        self.check(self.LANES[0], "skew:inter=20ps", *RATE, code=0)


class LinkFrequency(Verdicts):
    def test_it_is_half_the_rate(self):
        words = ["trace", "--no-eye", "--set", "link_frequency=456MHz"]
        for profile in ("dphy", "cphy"):
            result, _ = self.check(*words, "--profile", profile)
            self.assertTrue(math.isclose(result["symbol_rate_sps"], 912e6))

    def test_a_bare_prefix_is_the_profile_s_unit(self):
        for profile in ("dphy", "cphy"):
            words = ["trace", "--no-eye", "--rate", "2.5G", "--profile", profile]
            self.assertEqual(self.check(*words)[0]["symbol_rate_sps"], 2.5e9)

    def test_a_flag_replaces_the_file_s_other_key(self):
        link = self.write("link.yaml", "link_frequency: 456MHz\nsegments: [trace]\n")
        self.assertEqual(self.check(link, *RATE)[0]["rate_bps"], 2.5e9)
        link = self.write("link.yaml", "rate: 1Gbps\nsegments: [trace]\n")
        self.assertEqual(
            self.check(link, "--set", "link_frequency=1GHz")[0]["rate_bps"], 2e9
        )
        both = self.write(
            "both.yaml", "rate: 1Gbps\nlink_frequency: 1GHz\nsegments: [trace]\n"
        )
        self.assert_refused(["check", both], "both.yaml:2", "keep one")

    def test_a_frequency_given_as_the_rate_is_explained(self):
        self.assert_refused(
            ["check", "trace", "--rate", "456MHz"], "link_frequency=456MHz", "912Mbps"
        )

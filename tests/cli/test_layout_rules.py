"""The Qualcomm table and the rules on geometry, impedance and skew."""

from program import ProgramCase

STRIPLINE = "trace:name=main,type=stripline,width=5mil,spacing=6mil,height=6mil"


def qualcomm(rate):
    return ["--rate", rate, "--profile", "qualcomm-csi"]


class LayoutRules(ProgramCase):
    def test_a_cable_s_tier_includes_its_bound(self):
        for loss, longest in [("0.9dB", 0.145), ("0.91dB", 0.06), ("1.8dB", 0.06)]:
            words = [f"{STRIPLINE},length=60mm", f"cable:length=6in,loss={loss}@750MHz"]
            rows = self.checks(*words, *qualcomm("1.5Gbps"), code=0)
            self.assertAlmostEqual(rows["trace-length"]["limit"], longest, 9)

    def test_a_cable_past_the_last_tier_fails(self):
        words = [
            f"{STRIPLINE},length=10mm",
            "cable:name=flex,length=6in,loss=1.81dB@750MHz",
        ]
        row = self.checks(*words, *qualcomm("1.5Gbps"), code=1)["cable-loss"]
        self.assertEqual((row["status"], row["segment"]), ("fail", "flex"))

    def test_a_rate_between_rows_takes_the_next_row_whole(self):
        rows = self.checks(f"{STRIPLINE},length=150mm", *qualcomm("1.2Gbps"), code=1)
        self.assertEqual(rows["insertion-loss"]["frequency_hz"], 750e6)
        self.assertAlmostEqual(rows["trace-length"]["margin"], -0.005, 9)
        self.checks(f"{STRIPLINE},length=150mm", *qualcomm("2.5Gbps"), code=0)

    def test_boards_add_up_with_their_repeats(self):
        words = [f"{STRIPLINE},length=20mm,repeat=3", "via", "trace:length=15mm"]
        rows = self.checks(*words, *qualcomm("1Gbps"))
        self.assertAlmostEqual(rows["trace-length"]["value"], 0.075, 9)

    def test_a_file_needs_a_role_and_a_board_a_length(self):
        self.lanecheck("cascade", f"{STRIPLINE},length=80mm", "-o", "board.s4p", code=0)
        for keys, lack in [("", "role="), (":role=board", "length=")]:
            row = self.checks(f"board.s4p{keys}", *qualcomm("1Gbps"), code=3)[
                "trace-length"
            ]
            self.assertIn(lack, row["note"])
        self.checks("board.s4p:role=board,length=80mm", *qualcomm("1Gbps"), code=0)

    def test_a_file_s_impedance_is_its_model_s(self):
        narrow = "trace:type=stripline,width=3mil,spacing=12mil,height=9mil,length=80mm"
        self.lanecheck("cascade", narrow, "-o", "board.s4p", code=0)
        model = self.checks(narrow, *qualcomm("1Gbps"), code=1)
        rows = self.checks(
            "board.s4p:role=board,length=80mm", *qualcomm("1Gbps"), code=1
        )
        for name in ["impedance-differential", "impedance-single-ended"]:
            self.assertEqual(rows[name]["status"], "fail")
            self.assertAlmostEqual(
                rows[name]["value"] / model[name]["value"], 1, delta=0.04
            )
        self.assertEqual(rows["spacing-intra-lane"]["status"], "skipped")

    def test_a_via_in_a_board_file_does_not_fail_its_traces_but_a_wrong_trace_does(
        self,
    ):
        good = "trace:type=stripline,width=5mil,spacing=6mil,height=6mil,length=50mm"
        wide = "trace:type=stripline,width=12mil,spacing=6mil,height=6mil,length=25mm"
        for middle, status in [("via:stub=1.5mm", "pass"), (wide, "fail")]:
            self.lanecheck("cascade", good, middle, good, "-o", "board.s4p", code=0)
            rows = self.checks("board.s4p:role=board,length=100mm", *qualcomm("1Gbps"))
            self.assertEqual(rows["impedance-differential"]["status"], status)

    def test_spacing_is_advice_in_heights_or_widths(self):
        words = [f"{STRIPLINE},length=20mm", "--rate", "1Gbps"]
        row = self.checks(*words, "--profile", "agilex3", code=0)["spacing-intra-lane"]
        self.assertEqual(row["status"], "advice")
        self.assertAlmostEqual(row["limit"], 18 * 25.4e-6, 12)
        row = self.checks(*words, "--profile", "qualcomm-csi", code=0)[
            "spacing-intra-lane"
        ]
        self.assertAlmostEqual(row["margin"], 25.4e-6, 12)

    def test_skew_within_a_lane_is_measured(self):
        even = self.checks(f"{STRIPLINE},lanes=2", *qualcomm("1Gbps"))[
            "skew-intra-lane"
        ]
        self.assertEqual(even["status"], "skipped")
        words = ["skew:intra=6ps", *qualcomm("1Gbps")]
        row = self.checks(*words, code=1)["skew-intra-lane"]
        self.assertAlmostEqual(row["value"] / 6e-12, 1, 4)
        self.assertAlmostEqual(row["limit"] / (0.7e-3 * 2 / 299792458), 1, 6)

    def test_the_segments_delays_add_up_to_the_lane_s(self):
        words = [
            "trace:length=300mm",
            "cable:length=3m,loss=9dB@1GHz",
            "--rate",
            "1Gbps",
        ]
        result = self.json("check", *words, "--no-eye", "--no-fixes")
        total = sum(segment["delay_s"] for segment in result["segments"])
        self.assertAlmostEqual(total / result["lanes"][0]["delay_s"], 1, 3)

    def test_the_top_rate_of_a_trio_goes_by_class_and_equaliser(self):
        words = ["reference:class=long", "--profile", "cphy", "--rate", "2Gsps"]
        for flags, top in [
            (["--deemphasis", "off"], 1.3e9),
            ([], 2.3e9),
            (["--deemphasis", "3.5dB"], 2.3e9),
            (["--ctle", "auto"], 4e9),
        ]:
            self.assertEqual(self.checks(*words, *flags)["top-rate"]["limit"], top)

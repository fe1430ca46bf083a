"""Each rule judges the worst lane and the worst extreme, against the limit that it states."""

import math

from program import ProgramCase, delayed, touchstone

LIGHT = 299792458


class Judges(ProgramCase):
    def judge(self, rule, *words):
        self.write(
            "own.yaml",
            "format: 1\nname: own\nsignalling: dphy\nrates: [1Mbps, 2.5Gbps]\n"
            f"checks:\n  - {{id: it, {rule}}}\n",
        )
        return self.checks(*words, "--rate=1Gbps", "--profile=own.yaml")["it"]

    def two_lanes(self, first, second):
        def entries(hz):
            delays = (first, first, second, second)
            return {
                (2 * n + 2, 2 * n + 1): delayed(hz, t, -1) for n, t in enumerate(delays)
            }

        return self.write(
            "two.s8p", touchstone(8, entries, [n * 5e7 for n in range(61)])
        )

    def test_flight_time_is_the_slowest_lane_s(self):
        row = self.judge(
            "measure: flight-time, most: 1.1ns", self.two_lanes(1e-9, 1.2e-9)
        )
        self.assertEqual((row["status"], row["where"]), ("fail", "lane 2"))
        self.assertAlmostEqual(row["value"] * 1e9, 1.2, 4)

    def test_a_length_of_skew_goes_with_the_root_of_dk(self):
        rule = "measure: inter-lane-skew, most: 3mm, dk: 2.25"
        row = self.judge(rule, self.two_lanes(1e-9, 1.01e-9))
        self.assertAlmostEqual(
            row["limit"] * 1e12, 3e-3 * math.sqrt(2.25) / LIGHT * 1e12, 4
        )

    def test_a_file_s_impedance_is_judged_at_both_extremes(self):
        rule = "measure: differential-impedance, least: 90ohm, most: 110ohm"
        for ohm in 82, 120:
            lines = [
                f"cable:length=100mm,z={z}ohm,loss=0.01dB@1GHz" for z in (100, ohm, 100)
            ]
            self.lanecheck("cascade", *lines, "-o", f"{ohm}.s4p", code=0)
            row = self.judge(rule, f"{ohm}.s4p:role=board")
            self.assertEqual(row["status"], "fail")
            self.assertAlmostEqual(row["value"], ohm, delta=1.5)

"""What a first-time user must not be left to find out."""

from program import delayed, touchstone
from studies import StudyCase

RATE = ["--rate", "900Mbps"]
MASKS = [*RATE, "--no-eye"]
LINK = """rate: 1.5Gbps
segments:
  - {name: flex, model: cable, length: 400mm, loss: 1dB@1GHz}
  - {model: skew, intra: 100ps}
waive: {mode-conversion: agreed}
"""


class FirstUse(StudyCase):
    def text(self, *words, code=None):
        return " ".join(self.lanecheck(*words, code=code).stdout.split())

    def wire(self, name):
        def entries(hz):
            return {(2, 1): delayed(hz, 0.5e-9, -hz / 1e9), (1, 1): 0.01, (2, 2): 0.01}

        return self.write(name, touchstone(2, entries, [n * 5e7 for n in range(161)]))

    def lanes(self, *segments):
        return len(self.json("check", *segments, *MASKS, "--no-fixes")["lanes"])

    def test_a_named_cable_has_its_own_lanes_unless_something_sets_them(self):
        self.assertEqual(self.lanes("rpi-15pin:length=0.1m", "connector"), 3)
        self.assertEqual(self.lanes("rpi-15pin:length=0.1m,lanes=1"), 1)
        self.assertEqual(self.lanes("rpi-15pin:length=0.1m", "trace:lanes=2"), 2)

    def test_a_batch_agrees_with_check_on_the_lanes(self):
        self.write("a.yaml", "segments:\n  - {model: rpi-15pin, length: 0.1m}\n")
        self.assertEqual(len(self.results("batch", "a.yaml", *MASKS)[0]["lanes"]), 3)

    def test_rival_cables_are_as_wide_as_each_other(self):
        rivals = ["--with", "rpi-15pin:length=0.1m", "--with", "coax-40:length=0.1m"]
        found = self.results("compare", "_", *rivals, *RATE)
        self.assertEqual([len(result["lanes"]) for result in found], [1, 1])
        self.assertIn("carries 3 lanes, but one was simulated", str(found))

    def test_solve_says_that_one_lane_has_no_crosstalk(self):
        for lanes in (1, 2):
            flex = f"cable:name=flex,length=1m,loss=9dB@1GHz,lanes={lanes}"
            said = self.text("solve", flex, *MASKS, "--for", "flex.length")
            self.assertEqual("the channel has one lane" in said, lanes == 1)

    def test_one_wire_of_a_pair_has_a_caveat(self):
        result = self.json("check", self.wire("p.s2p"), *RATE)
        doubted = {
            check["id"]
            for check in result["checks"]
            if "one wire was repeated" in (check.get("caveat") or "")
        }
        self.assertLessEqual({"insertion-loss", "return-loss", "eye"}, doubted)
        self.assertEqual(result["warnings"], [])
        self.assertNotIn("was repeated", self.text("check", "p.s2p:as=wire", *MASKS))

    def test_p_and_n_may_hold_the_same_bytes(self):
        p, n = self.wire("p.s2p"), self.wire("n.s2p")
        self.assertIn("P and N", self.lanecheck("check", p, n, *MASKS).stderr)
        self.assertNotIn("P and N", self.lanecheck("check", p, f"./{p}", *MASKS).stderr)

    def test_the_loss_class_names_its_frequency(self):
        def entries(hz):
            return {(2, 1): delayed(hz, 0.5e-9, -40 if hz > 4e9 else -1)}

        self.write("a.s2p", touchstone(2, entries, [n * 5e7 for n in range(161)]))
        said = self.text("check", "a.s2p", *MASKS, "--no-fixes")
        self.assertIn("beyond Long: at 5 GHz it loses 40.0 dB", said)

    def test_a_comparison_names_the_best_and_shows_what_each_hides(self):
        self.write("sheet.csv", "Frequency (GHz),Loss (dB/m)\n0.1,1\n1,3\n6,9\n")
        rivals = (
            "cable:name=sheet,length=1m,loss=sheet.csv",
            "cable:name=lossy,length=1m,loss=8dB@450MHz",
        )
        flags = [word for rival in rivals for word in ("--with", rival)]
        said = self.text("compare", "_", *flags, *MASKS, code=1)
        self.assertIn("BEST sheet, of 2 candidates: 1 failed, 1 passed", said)
        self.assertRegex(said, r"advice sheet \(1\) misses flight-time by [\d.]+ ns")
        self.assertIn("sheet.csv: the loss is read from", said)

    def test_advice_and_waivers_do_not_trip_the_gate(self):
        check = ["check", self.write("link.yaml", LINK), "--no-eye"]
        self.write("before.jsonl", self.lanecheck(*check, "--json", code=0).stdout)
        gate = [*check, "--baseline", "before.jsonl", "--max-regression", "0.5dB"]
        worse = ["--set", "flex.length=430mm", "--set", "skew.intra=120ps"]
        said = self.text(*gate, *worse, code=0)
        self.assertRegex(
            said,
            "flight-time advice .* mode-conversion waived|mode-conversion waived .* flight-time advice",
        )

    def test_a_tripped_gate_is_the_verdict(self):
        check = ["check", "cable:length=0.1m,loss=1dB@1GHz", "skew:intra=1ps", *MASKS]
        check += ["--profile", "qualcomm-csi"]
        self.write("before.jsonl", self.lanecheck(*check, "--json", code=0).stdout)
        gate = ["--baseline", "before.jsonl", "--max-regression", "0.01dB"]
        said = self.text(*check, *gate, "--set", "skew.intra=4ps", code=1)
        self.assertNotIn("PASS", said)
        self.assertIn("FAIL against the baseline: ", said)
        self.assertRegex(said, r"ps \(-[\d.]+ dB\), regression")

    def test_a_pass_says_what_it_leaves_out(self):
        said = self.text("check", self.write("link.yaml", LINK), code=0)
        self.assertRegex(said, r"are met, apart from 1 waived, and \d with advice")
        self.assertIn("protects low-power timing", said)
        self.assertIn("typical chips are assumed", said)
        self.assertNotIn(
            "typical chips", self.text("eye", "link.yaml", "--corner=worst")
        )

    def test_advice_gives_the_low_power_margin_that_allowed_it(self):
        said = self.text("check", "rpi-15pin:length=0.5m", *MASKS)
        self.assertRegex(
            said, r"passed in simulation \(.*lp-glitch, [\d.]+ mV against 320 mV"
        )

    def test_the_flag_adds_to_the_waivers_of_the_file(self):
        self.write("link.yaml", LINK)
        for command in ("check", "batch"):
            flags = ["--no-eye", "--waive", "flight-time=long"]
            checks = self.results(command, "link.yaml", *flags, code=0)[0]["checks"]
            waived = {c["id"]: c["note"] for c in checks if c["status"] == "waived"}
            self.assertEqual(
                waived, {"mode-conversion": "agreed", "flight-time": "long"}
            )

    def test_commands_say_what_they_did_and_what_to_do(self):
        done = self.lanecheck("check", self.wire("p.s2p"), *MASKS, "--plot-format=png")
        self.assertIn("without --out", done.stderr)
        sweeps = ["p.s2p:at=1-2", self.wire("n.s2p") + ":at=3-4"]
        done = self.lanecheck("assemble", *sweeps, "-o", "pair.s4p", code=0)
        self.assertIn("wrote pair.s4p: 4 ports, 161 points", done.stderr)
        self.assert_refused(["check", "trace", *RATE, "--set", "clock=3"], "lanes=3")

    def test_a_repeated_caveat_names_the_other_profile(self):
        said = self.text("check", self.wire("p.s2p"), *MASKS, "--profile=dphy,agilex3")
        self.assertRegex(said, r"caveat: as for [\w-]+ in dphy")

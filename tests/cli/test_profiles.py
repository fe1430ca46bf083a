"""Built-in profiles and users' own."""

from program import EXAMPLES, TOP, ProgramCase

CABLE = "cable:length=200mm,z=85ohm,skew=2ps,loss=3dB@1.25GHz+8dB@5GHz"
MINE = """\
format: 1
name: mine
checks:
  - {id: loss, term: Sdd21, least: [[100MHz, 1dB], [0.5*rate, -4dB]]}
  - {id: echo, term: [sdd22], at: 1GHz, most: -40dB, advice: true}
  - {id: wide-eye, shape: diamond, height: 100mV, width: 0.6UI}
"""


class Profiles(ProgramCase):
    def test_a_printed_profile_gives_what_its_name_gives(self):
        listed = [
            line.split()[0]
            for line in self.lanecheck("profiles", code=0).stdout.splitlines()
        ]
        self.assertEqual(
            listed, sorted(p.stem for p in (TOP / "data/profiles").glob("*.yaml"))
        )
        for name in listed:
            self.write("copy.yaml", self.lanecheck("profiles", name, code=0).stdout)
            words = [
                "check",
                CABLE,
                "--rate",
                "2Gsps" if "cphy" in name else "2Gbps",
                "--no-fixes",
            ]
            words += ["--set", "eye.bits=2000"]
            built_in = self.json(*words, "--profile", name)["checks"]
            self.assertEqual(
                self.json(*words, "--profile", "copy.yaml")["checks"], built_in
            )
            self.assertIn("eye", [row["id"] for row in built_in])
            self.assertTrue(all(row["source"] and row["basis"] for row in built_in))

    def test_a_user_s_masks_and_eye_apply_beside_a_built_in_profile(self):
        self.write("mine.yaml", MINE)
        words = [
            "check",
            CABLE,
            "--rate",
            "2.5Gbps",
            "--profile",
            "mine.yaml,dphy",
            "--no-fixes",
        ]
        rows = {(row["profile"], row["id"]): row for row in self.json(*words)["checks"]}
        self.assertEqual(rows["mine", "loss"]["basis"], "assumed")
        self.assertEqual(rows["mine", "echo"]["status"], "advice")
        self.assertLess(rows["mine", "wide-eye"]["value"], rows["dphy", "eye"]["value"])
        self.assertGreaterEqual(rows["mine", "loss"]["frequency_hz"], 100e6)

    def test_a_second_profile_flag_adds_to_the_first(self):
        words = [
            "--rate",
            "1Gbps",
            "--no-eye",
            "--profile",
            "dphy",
            "--profile",
            "agilex3",
        ]
        rows = self.json("check", CABLE, *words)["checks"]
        self.assertEqual({row["profile"] for row in rows}, {"dphy", "agilex3"})

    def test_a_profile_that_judges_nothing_never_passes(self):
        self.write(
            "p.yaml",
            "checks: [{id: a, term: Sdd21, at: 1GHz, least: 9dB, up_to: 1Gbps}]",
        )
        rows = self.checks(CABLE, "--rate", "2Gbps", "--profile", "p.yaml", code=3)
        self.assertEqual(rows["a"]["status"], "skipped")

    def test_mistakes_give_the_line_and_the_way_out(self):
        for check, part in [
            ("{id: a, term: Sdd31, at: 1GHz, least: 3dB}", "no term"),
            ("{id: a, trem: Sdd21, at: 1GHz, least: 3dB}", "term"),
            ("{id: a, term: Sdd21, least: 3dB}", "`at:`"),
            ("{id: a, term: Sdd21, at: 1, least: 3dB}", "GHz"),
            ("{id: a, term: Sdd21, at: 1GHz}", "`least:` or `most:`"),
            ("{id: a, term: Sdd11, most: [[1GHz, 3dB]]}", "two corners"),
            ("{id: a, term: Sdd11, most: [1GHz, 3dB]}", "list of 2"),
            ("{id: a, measure: eey}", "eye"),
            ("{id: a, shape: diamond, height: 0mV, width: 0.5UI}", "above 0"),
            ("{term: Sdd21, at: 1GHz, least: 3dB}", "`id:`"),
        ]:
            with self.subTest(check):
                self.write("bad.yaml", f"name: bad\nchecks:\n  - {check}\n")
                words = ["check", CABLE, "--rate", "1Gbps", "--profile", "bad.yaml"]
                self.assert_refused(words, "bad.yaml:3", part)

    def test_corners_that_fall_at_this_rate_are_refused(self):
        self.write(
            "p.yaml",
            "checks: [{id: a, term: Sdd11, most: [[1GHz, 9dB], [0.5*rate, 9dB]]}]",
        )
        self.assert_refused(
            ["check", CABLE, "--rate", "1Gbps", "--profile", "p.yaml"], "do not rise"
        )

    def test_profiles_and_rates_that_do_not_fit_are_refused(self):
        for words, part in [
            (["--rate", "1Gbps", "--profile", "agilx3"], "did you mean agilex3"),
            (["--rate", "3Gbps", "--profile", "agilex3"], "to 2.5 Gbps"),
            (["--rate", "1Gsps"], "--profile cphy"),
            (["--rate", "8Gbps", "--profile", "cphy"], "3.5 Gsps"),
            (["--rate", "1Gbps", "--profile", "dphy,cphy"], "different signalling"),
            (
                ["--rate", "1Gbps", "--profile", EXAMPLES / "camera.yaml"],
                "channel file",
            ),
            ([], "--rate"),
        ]:
            with self.subTest(part):
                self.assert_refused(["check", CABLE, *words], part)

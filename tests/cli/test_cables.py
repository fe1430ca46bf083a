"""Cables and stack-ups from the command line."""

from program import ProgramCase

CATALOGUE = """format: 1
cables:
  thin: {model: coax, awg: 46}
  sheet: {model: cable, length: 100mm, loss: 0.1dB@500MHz+0.3dB@2GHz}
"""
BOARD = """format: 1
layers:
  - {copper: 1oz}
  - {core: 0.2mm, material: FR-4}
  - {copper: 1oz}
"""


class Cables(ProgramCase):
    def ranking(self, *words):
        lines = self.lanecheck("compare", "_", "--with", *words).stdout.splitlines()
        return [line.split()[1] for line in lines if line[:4].strip().isdigit()]

    def test_a_catalogue_s_loss_needs_its_length(self):
        self.write(
            "own.yaml",
            "cables:\n  a: {model: cable, loss: 2dB@1GHz}\n  b: {model: cable, loss: 4dB/m@1GHz}\n",
        )
        segment = "catalogue:file=own.yaml,length=500mm,cable="
        self.assert_refused(["check", segment + "a", "--rate=2Gbps"], "add `length`")
        rows = self.checks(segment + "b", "--rate=2Gbps")
        self.assertAlmostEqual(rows["insertion-loss"]["value"], -2, delta=1e-3)

    def test_giving_the_film_s_default_df_leaves_the_spacer_alone(self):
        plain, given = (
            self.checks(f"ffc:shield=one,length=1m{keys}", "--rate=2Gbps")[
                "insertion-loss"
            ]
            for keys in ("", ",df=0.015")
        )
        self.assertEqual(given["value"], plain["value"])
        self.assertIn("spacer_df", given["caveat"])

    def test_the_catalogue_ranks_as_an_engineer_would(self):
        order = self.ranking("catalogue:length=300mm", "--rate", "1.5G")
        listed = self.lanecheck("catalogue", code=0).stdout.splitlines()
        self.assertCountEqual(order, [line.split()[0] for line in listed[::2]])
        self.assertEqual(order[-1], "ffc-05-foil-wrapped")
        coaxes = [name for name in order if name.startswith("coax")]
        self.assertEqual(coaxes, ["coax-36", "coax-40", "coax-44"])

    def test_a_users_catalogue_works_alike(self):
        self.write("mine.yaml", CATALOGUE)
        words = ("catalogue:file=mine.yaml", "--set", "_.length=200mm", "--rate", "1G")
        self.assertCountEqual(self.ranking(*words), ["sheet", "thin"])

    def test_files_are_found_beside_the_channel_file(self):
        (self.folder / "link").mkdir()
        self.write("link/mine.yaml", CATALOGUE)
        self.write("link/board.yaml", BOARD)
        self.write(
            "link/camera.yaml",
            "rate: 1Gbps\nsegments:\n"
            "  - {model: trace, stackup: board.yaml, width: 0.25mm}\n"
            "  - {model: catalogue, file: mine.yaml, cable: sheet, length: 1m}\n"
            "  - {model: rpi-22pin, length: 50mm}\n",
        )
        result = self.json("check", "link/camera.yaml", "--no-eye")
        self.assertAlmostEqual(result["segments"][1]["nyquist_loss_db"], -1, places=4)
        self.assertEqual(result["segments"][0]["settings"]["height"], "200um")
        self.assertEqual(len(result["inputs"]), 3)

    def test_a_pin_pattern_sets_the_channels_lanes(self):
        result = self.json(
            "check", "trace", "ffc:pins=GSSGSSG", "--rate", "1G", "--no-eye"
        )
        self.assertEqual(len(result["lanes"]), 2)

    def test_a_solved_film_has_its_impedance(self):
        cable = "ffc:shield=both,dk=3,df=0.01"
        answer = self.json(
            "solve", cable, "--for", "ffc.insulation", "--target", "85ohm", code=0
        )
        info = self.json("info", f"{cable},insulation={answer['value']}m", code=0)
        self.assertAlmostEqual(info["impedance"]["differential_ohm"], 85, delta=0.1)

"""What the plots show, read from their SVG and held against closed forms and the JSON."""

import cmath
import csv
import math
import shutil
import unittest

from drawing import Drawing, bounds, hue
from program import delayed, touchstone
from studies import FLEX, QUICK, StudyCase

LOSS_LIMIT_DB = 6.8  # of agilex3, at 1.25 GHz
FLOOR_PROFILE = """
format: 1
name: own
signalling: dphy
rates: [1Mbps, 2.5Gbps]
checks:
  - {id: floor, term: Sdd21, least: [[0Hz, -5dB], [2GHz, -5dB]]}
"""


def loss_db(at_nyquist, ghz):
    return -at_nyquist * math.sqrt(max(ghz, 0) / 1.25)


def reflection_db(ghz):
    return 20 * math.log10(0.03 + 0.02 * ghz)


def checks_of(result):
    return {check["id"]: check for check in result["checks"]}


@unittest.skipUnless(shutil.which("gnuplot"), "the plots need gnuplot")
class DrawnCase(StudyCase):
    def drawing(self, name):
        return Drawing(self.folder / "out" / f"{name}.svg")

    def assert_close(self, found, wanted, within):
        for one, other in zip(found, wanted, strict=True):
            self.assertAlmostEqual(one, other, delta=within, msg=f"{found} != {wanted}")

    def assert_follows(self, points, function, within, start=0.1):
        points = [point for point in points if point[0] >= start]
        self.assertGreater(len(points), 10)
        self.assert_close(
            [y for _, y in points], [function(x) for x, _ in points], within
        )


class OverFrequency(DrawnCase):
    def setUp(self):
        super().setUp()

        def entries(hz):
            db = loss_db(3, hz / 1e9)
            thru = delayed(hz, 0.5e-9, db) * cmath.exp(1j * db * math.log(10) / 20)
            back = delayed(hz, 0.2e-9, reflection_db(hz / 1e9))
            return {(2, 1): thru, (4, 3): thru, (1, 1): back, (3, 3): back}

        self.write("a.s4p", touchstone(4, entries, [n * 1e8 for n in range(61)]))

    def test_loss_its_limit_and_the_reference_channel(self):
        self.lanecheck("check", "a.s4p", *QUICK, "--out=out")
        plot = self.drawing("insertion-loss")
        self.assert_follows(plot["lane 1"].points, lambda ghz: loss_db(3, ghz), 0.05)
        self.assert_close(plot["limit"].points[0], (1.25, -LOSS_LIMIT_DB), 0.01)
        self.assertIn("half the rate, 1.25 GHz", plot.text)
        self.assertIn("-3.00 dB against -6.80 dB, margin +3.80 dB", plot.text)
        standard, long = (
            min(plot[f"{name} reference"].points, key=lambda p: abs(p[0] - 1.25))[1]
            for name in ("Standard", "Long")
        )
        self.assert_close((standard, long), (-3.75, -6.3), 0.15)

    def test_a_ceiling_is_shaded_above_and_its_worst_point_marked(self):
        result = self.json("check", "a.s4p", *QUICK, "--out=out")
        plot = self.drawing("return-loss")
        self.assert_follows(plot["lane 1"].points, reflection_db, 0.1)
        _, last_ghz, *levels = bounds(plot["mask"].points)
        self.assert_close((last_ghz, *levels), (1.875, -12, -12), 0.01)
        (shade,) = plot.polygons()
        self.assertAlmostEqual(bounds(shade)[2], -12, delta=0.01)
        self.assertGreater(bounds(shade)[3], -11)
        check = checks_of(result)["return-loss"]
        self.assertAlmostEqual(check["value"], reflection_db(1.875), delta=0.05)
        (worst,) = plot["worst, at 1.875 GHz"].points
        self.assert_close(worst, (1.875, check["value"]), 0.02)

    def test_a_floor_is_shaded_below(self):
        self.write("floor.yaml", FLOOR_PROFILE)
        words = ["--rate=2.5Gbps", "--profile=floor.yaml", "--out=out"]
        self.lanecheck("check", "a.s4p", *words)
        (shade,) = self.drawing("floor").polygons()
        self.assertAlmostEqual(bounds(shade)[3], -5, delta=0.01)
        self.assertLess(bounds(shade)[2], -6)

    def test_candidates_are_overlaid_by_rank(self):
        self.cables(b=5, c=1)
        self.lanecheck("compare", "--with", "cables", *QUICK, "--out=out")
        plot = self.drawing("overlay-insertion-loss")
        self.assert_follows(plot["1. c"].points, lambda ghz: loss_db(1, ghz), 0.05)
        self.assert_follows(plot["2. b"].points, lambda ghz: loss_db(5, ghz), 0.1)
        self.assert_close(plot["limit"].points[0], (1.25, -LOSS_LIMIT_DB), 0.01)

    def test_an_overlay_shows_the_worst_lane_under_its_ceiling(self):
        def entries(hz):
            thrus = {(2 * n, 2 * n - 1): delayed(hz, 0.5e-9, -1) for n in range(1, 5)}
            sizes = {1: -30, 3: -30, 5: -20, 7: -20}
            return thrus | {(n, n): delayed(hz, 2e-10, db) for n, db in sizes.items()}

        self.write("two.s8p", touchstone(8, entries, [n * 1e8 for n in range(61)]))
        self.lanecheck("compare", "--with", "two.s8p", *QUICK, "--out=out")
        plot = self.drawing("overlay-return-loss")
        self.assert_follows(plot["1. two"].points, lambda _: -20, 0.05)
        (shade,) = plot.polygons()
        self.assertAlmostEqual(bounds(shade)[2], -12, delta=0.01)

    def test_tdr_shows_each_impedance_at_its_one_way_time(self):
        lines = [
            f"cable:name={name},length=100mm,delay=5ns/m,z={ohm}ohm,loss=0.01dB@1GHz"
            for name, ohm in (("near", 100), ("far", 85))
        ]
        self.lanecheck("check", *lines, *QUICK, "--out=out")
        plot = self.drawing("tdr")
        for ns, ohm in (0.25, 100), (0.75, 85):
            seen = min(plot.layers[0].points, key=lambda point: abs(point[0] - ns))
            self.assert_close(seen, (ns, ohm), 0.5)
        spans = [x for shade in plot.backdrops[:2] for x in bounds(shade)[:2]]
        self.assert_close(spans, (0, 0.5, 0.5, 1), 0.02)


class Eye(DrawnCase):
    def test_the_mask_contour_bathtub_and_pulse_agree_with_the_result(self):
        words = ["--rate=2.5Gbps", "--profile=agilex3", "--out=out"]
        result = self.json("check", FLEX, *words, code=0)
        eye = result["lanes"][0]["eye"]
        for name in "eye", "contours":
            (mask,) = self.drawing(name).polygons()
            self.assert_close(bounds(mask)[:2], (-0.25, 0.25), 0.002)
            self.assert_close(bounds(mask)[2:], (-40, 40), 0.2)
            # A diamond's corners lie on the axes.
            self.assertLess(max(abs(x * y) for x, y in mask), 0.1)

        left, right, bottom, top = bounds(self.drawing("contours")["BER 1e-12"].points)
        self.assertAlmostEqual(right - left, eye["width_ui"], delta=0.04)
        self.assertAlmostEqual((top - bottom) / 1e3 / eye["height_v"], 1, delta=0.1)

        bathtub = self.drawing("bathtub")
        self.assert_close(bounds(bathtub.backdrops[0])[:2], (-0.25, 0.25), 0.002)
        clear = [x for x, decade in bathtub.layers[0].points if decade <= -12]
        self.assertAlmostEqual(max(clear) - min(clear), eye["width_ui"], delta=0.07)

        # Peak distortion without jitter or noise bounds the eye from above.
        cursors = {round(x): mv for x, mv in self.drawing("pulse")["cursors"].points}
        main = cursors.pop(0)
        self.assertGreater(main, 5 * max(map(abs, cursors.values())))
        self.assertTrue(0.6 < eye["height_v"] * 1e3 / (2 * main) < 1, main)

    def test_the_density_reaches_the_swing_and_the_caption_gives_the_verdict(self):
        words = ["--rate=2.5Gbps", "--profile=agilex3", "--no-fixes", "--out=out"]
        for length, code, caption in ("100mm", 0, "UI fits"), ("900mm", 1, "not fit"):
            self.lanecheck(
                "check", FLEX, *words, f"--set=flex.length={length}", code=code
            )
            self.assertIn(caption, self.drawing("eye").text)
        eye = self.json("check", FLEX, *words)["lanes"][0]["eye"]
        rows = csv.reader((self.folder / "out" / "eye.csv").read_text().splitlines())
        cells = [
            [float(cell) for cell in row[:3]] for row in rows if row[-1:] == ["density"]
        ]
        centre = [
            abs(volts) for ui, volts, hits in cells if abs(ui) < 0.02 and hits > 0
        ]
        self.assertGreater(2 * min(centre), 0.95 * eye["height_v"])
        self.assertLess(2 * min(centre), 1.25 * eye["height_v"])

    def test_de_emphasis_lowers_the_response_at_dc_and_the_first_postcursor(self):
        self.lanecheck("eye", FLEX, "--rate=2.5Gbps", "--deemphasis=7dB", "--out=out")

        def gain(plot, x):
            after, before = (
                min(plot[title].points, key=lambda point: abs(point[0] - x))[1]
                for title in ("equalised", "no equaliser")
            )
            return after - before

        response = self.drawing("response")
        self.assertIn("half the rate, 1.25 GHz", response.text)
        self.assert_close((gain(response, 0), gain(response, 1.25)), (-7, 0), 0.2)
        self.assertLess(gain(self.drawing("pulse"), 1), -20)


class Sweep(DrawnCase):
    def sweep(self, *varied):
        flags = [f"--vary={text}" for text in varied]
        return self.results("sweep", FLEX, *QUICK, *flags, "--out=out")

    def test_margins_against_one_key(self):
        self.sweep("flex.length=400mm,100mm,300mm")
        plot = self.drawing("margin-flex.length")
        wanted = [(mm, LOSS_LIMIT_DB - 2 * mm / 100) for mm in (100, 300, 400)]
        for seen, point in zip(
            plot["insertion-loss"].points[::-1], wanted[::-1], strict=False
        ):
            self.assert_close(seen, point, 0.06)
        self.assertEqual([round(x) for x, _ in plot["fail"].points], [400])
        self.assertEqual(sorted(round(x) for x, _ in plot["pass"].points), [100, 300])
        self.assertLess(plot["fail"].points[0][1], -1.1)
        self.assertGreater(min(y for _, y in plot["pass"].points), 0)
        self.assertEqual(
            (hue(plot["pass"].colour), hue(plot["fail"].colour)), ("green", "red")
        )
        self.assertAlmostEqual(bounds(plot.backdrops[0])[3], 0, delta=0.01)
        self.assertIn("flex.length (mm)", plot.text)

    def test_the_map_puts_each_verdict_in_its_cell(self):
        low, middle, high = (f"{db}dB@1.25GHz" for db in (1.5, 2, 8))
        self.sweep("flex.length=500mm,100mm", f"flex.loss={low},{middle},{high}")
        plot = self.drawing("map")
        self.assertEqual([label for _, label in plot.x_ticks], ["100mm", "500mm"])
        cells = {
            verdict: {corner for cell in plot[verdict].polygons for corner in cell}
            for verdict in ("pass", "fail")
        }
        self.assertEqual(cells["pass"], {("100mm", low), ("100mm", middle)})
        self.assertEqual(len(cells["fail"] - cells["pass"]), 4)
        self.assertEqual(
            (hue(plot["pass"].colour), hue(plot["fail"].colour)), ("green", "red")
        )
        numbers = {
            (x, y): float(text) for layer in plot.layers for x, y, text in layer.labels
        }
        self.assertAlmostEqual(numbers["100mm", middle], LOSS_LIMIT_DB - 2, delta=0.06)
        self.assertLess(numbers["500mm", middle], -3)

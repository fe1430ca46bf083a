"""What the plots show, read from their SVG and held against closed forms and the JSON."""

import cmath
import csv
import itertools
import json
import math
import random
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


def two_point_db(low_db, high_db, ghz):
    """a sqrt(f) + b f, with these losses at 1.25 and 5 GHz."""
    ratio = max(ghz, 0) / 1.25
    linear = (high_db - 2 * low_db) / 2
    return -((low_db - linear) * math.sqrt(ratio) + linear * ratio)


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

    def assert_loss_mask(self, plot):
        """Of agilex3, whose two limits are on the lossy edge of the Long channel."""
        spots = [value for point in plot["limit"].points for value in point]
        self.assert_close(spots, (1.25, -LOSS_LIMIT_DB, 5, -20.8), 0.02)
        guide = plot["limit as a guide"].points
        self.assert_follows(guide, lambda ghz: two_point_db(6.8, 20.8, ghz), 0.05)
        shade = plot.layers[0].polygons[0]
        for ghz, db in shade:
            self.assertLess(db, two_point_db(6.8, 20.8, ghz) + 0.1)
        self.assertLess(bounds(shade)[2], -25)
        for name, edges in [
            ("Standard", ((3.25, 11.1), (4.25, 12.5))),
            ("Long", ((5.8, 19.2), (6.8, 20.8))),
        ]:
            (band,) = plot[f"{name} channel"].polygons
            for edge in edges:
                near = [x for x, y in band if abs(y - two_point_db(*edge, x)) < 0.05]
                self.assertGreater(len(near), 90, (name, edge))
        self.assertIn("half the rate, 1.25 GHz", plot.text)
        self.assertIn("judged only at 1.25 GHz and 5 GHz", plot.text)
        self.assertIn("Sdd21 (dB)", plot.text)

    def test_loss_against_its_limit_and_the_reference_channels(self):
        self.lanecheck("check", "a.s4p", *QUICK, "--out=out")
        plot = self.drawing("insertion-loss")
        self.assert_follows(plot["lane 1"].points, lambda ghz: loss_db(3, ghz), 0.05)
        self.assert_loss_mask(plot)
        self.assertIn("-3.00 dB against -6.80 dB, margin +3.80 dB", plot.text)
        self.assert_close(plot["judged, with margin"].points[0], (1.25, -3), 0.02)
        labels = {text: x for layer in plot.layers for x, _, text in layer.labels}
        self.assertLess(labels["+3.80 dB"], 2.5)
        self.assertGreater(labels["+14.8 dB"], 5)
        rows = csv.DictReader(
            (self.folder / "out/insertion-loss.csv").read_text().splitlines()
        )
        self.assertEqual(rows.fieldnames, ["frequency_hz", "level_db", "curve"])
        earlier = {"lane 1", "limit", "Standard reference", "Long reference"}
        self.assertLessEqual(earlier, {row["curve"] for row in rows})

    def test_the_guide_goes_through_a_profile_s_own_limits(self):
        spots = "  - {id: %s, term: Sdd21, at: %sGHz, least: %sdB}\n"
        head = FLOOR_PROFILE.partition("  - ")[0]
        self.write("own.yaml", head + spots % ("b", 2, -3) + spots % ("a", 0.5, -2.5))
        words = ["--rate=2.5Gbps", "--profile=own.yaml", "--no-fixes", "--out=out"]
        self.lanecheck("check", "a.s4p", *words, code=1)
        plot = self.drawing("insertion-loss")
        for spot in (0.5, -2.5), (2, -3):
            guide = plot["limit as a guide"].points
            self.assertLess(min(math.dist(spot, point) for point in guide), 0.02)
        self.assertIn("judged only at 500 MHz and 2 GHz", plot.text)
        self.assertIn("fail: -3.79 dB against -3.00 dB", plot.text)

    def test_the_loss_plot_says_what_it_does_not_judge(self):
        self.lanecheck("eye", FLEX, "--rate=2.5Gbps", "--out=out")
        plot = self.drawing("insertion-loss")
        self.assertIn("No limit on the channel's loss is judged", plot.text)
        self.assertEqual(len(plot.polygons()), 2)
        thru = {(2, 1): 0.9, (4, 3): 0.9}
        hz = [n * 1e8 for n in range(31)]
        self.write("short.s4p", touchstone(4, lambda _: thru, hz))
        self.lanecheck("check", "short.s4p", *QUICK, "--out=out", code=3)
        self.assertIn("cannot tell at 5 GHz", self.drawing("insertion-loss").text)

    def test_next_and_fext_have_a_panel_each(self):
        def entries(hz):
            thrus = {(2 * n, 2 * n - 1): delayed(hz, 0.5e-9, -1) for n in range(1, 5)}
            near, far = delayed(hz, 2e-10, -55), delayed(hz, 5e-10, -45)
            return thrus | {(5, 1): near, (7, 3): near, (6, 1): far, (8, 3): far}

        self.write("two.s8p", touchstone(8, entries, [n * 1e8 for n in range(61)]))
        for command, name, title in [
            (["check"], "crosstalk-differential", "lane 2"),
            (["compare", "--with"], "overlay-crosstalk-differential", "1. two"),
        ]:
            self.lanecheck(*command, "two.s8p", *QUICK, "--out=out")
            plot = self.drawing(name)
            self.assertRegex(plot.text, r"NEXT: Sdd11, Sdd22 \(dB.*FEXT: Sdd21, Sdd12")
            levels = [
                {round(db) for _, db in layer.points}
                for layer in plot.layers
                if len(layer.points) > 10
            ]
            self.assertEqual((levels[0], levels[-1]), ({-55}, {-45}))
            text = (self.folder / "out" / f"{name}.csv").read_text()
            for db, part in (-55, " NEXT"), (-45, " FEXT"), (-45, ""):
                self.assertIn(f"\n1e+09,{db},{title}{part}\n", text)

    def test_a_ceiling_is_shaded_above_and_its_worst_point_marked(self):
        result = self.json("check", "a.s4p", *QUICK, "--out=out")
        plot = self.drawing("return-loss")
        self.assert_follows(plot["lane 1"].points, reflection_db, 0.1)
        self.assertIn("Sdd11, Sdd22 (dB)", plot.text)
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
        loss = self.drawing("insertion-loss")
        self.assert_close(bounds(loss["mask"].points), (0, 2, -5, -5), 0.02)
        self.assertIn("judged along the solid mask", loss.text)
        self.assertNotIn("limit as a guide", loss.text)

    def test_candidates_are_overlaid_by_rank(self):
        self.cables(b=5, c=1)
        self.lanecheck("compare", "--with", "cables", *QUICK, "--out=out")
        plot = self.drawing("overlay-insertion-loss")
        best, other = plot["1. c (+5.80 dB)"], plot["2. b (+1.80 dB)"]
        self.assert_follows(best.points, lambda ghz: loss_db(1, ghz), 0.05)
        self.assert_follows(other.points, lambda ghz: loss_db(5, ghz), 0.1)
        self.assert_loss_mask(plot)

    def test_a_batch_is_overlaid_worst_first(self):
        self.cables(b=8, c=1)
        self.lanecheck("batch", "cables", *QUICK, "--out=out", code=1)
        plot = self.drawing("overlay-insertion-loss")
        worst = plot["1. b (-1.20 dB)"].points
        self.assert_follows(worst, lambda ghz: loss_db(8, ghz), 0.1, start=0.3)
        self.assert_close(plot["least margin"].points[0], (1.25, -8), 0.03)
        self.assert_loss_mask(plot)

    def test_a_large_batch_shows_its_lossiest_channel_wherever_it_comes(self):
        echoes = [
            f"cable:name=z{ohm},length=100mm,loss=1dB@1.25GHz,z={ohm}ohm"
            for ohm in range(40, 62)
        ]
        self.cables(lossy=7)
        self.lanecheck("batch", *echoes, "cables", *QUICK, "--out=out", code=1)
        plot = self.drawing("overlay-insertion-loss")
        self.assertIn("21 of 23 channels", plot.text)
        self.assertIn("23. lossy (-0.20 dB)", plot.text)

    def test_channels_with_other_limits_get_a_loss_plot_of_their_own(self):
        for name, rate in ("slow", "1Gbps"), ("fast", "2.5Gbps"):
            self.write(f"{name}.yaml", f"rate: {rate}\nsegments: [{{file: a.s4p}}]\n")
        self.lanecheck("batch", "slow.yaml", "fast.yaml", "--no-eye", "--out=out")
        plots = [self.drawing(f"overlay-insertion-loss{end}") for end in ("", "-2")]
        spots = sorted(plot["limit"].points[0][0] for plot in plots)
        self.assert_close(spots, (0.5, 1.25), 0.01)

    def test_an_overlay_shows_the_worst_lane_under_its_ceiling(self):
        def entries(hz):
            thrus = {(2 * n, 2 * n - 1): delayed(hz, 0.5e-9, -1) for n in range(1, 5)}
            sizes = {1: -30, 3: -30, 5: -20, 7: -20}
            return thrus | {(n, n): delayed(hz, 2e-10, db) for n, db in sizes.items()}

        self.write("two.s8p", touchstone(8, entries, [n * 1e8 for n in range(61)]))
        self.lanecheck("compare", "--with", "two.s8p", *QUICK, "--out=out")
        plot = self.drawing("overlay-return-loss")
        self.assert_follows(
            plot["1. two (+8.00 dB, incomplete)"].points, lambda _: -20, 0.05
        )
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

    def merged(self, *results):
        """Each is a verdict, a margin or None, and the value of each key."""
        lines = []
        for place, (verdict, margin, *values) in enumerate(results, 1):
            varied = [
                {"key": key, "text": str(value)}
                | ({} if isinstance(value, str) else {"value": value})
                for key, value in zip("abc", values, strict=False)
            ]
            check = {"id": "loss", "profile": "p", "status": verdict, "unit": "dB"}
            study = {"kind": "sweep", "id": "x", "channels": len(results)}
            lines.append(
                {"schema": 1, "name": "n", "verdict": verdict}
                | {"checks": [] if margin is None else [check | {"margin": margin}]}
                | {"study": study | {"channel": place, "varied": varied}}
            )
        self.write("in.jsonl", "".join(json.dumps(line) + "\n" for line in lines))
        code = 2 if any(result[0] == "error" for result in results) else 1
        self.lanecheck("merge", "in.jsonl", "--out=out", code=code)

    def test_failures_in_step_with_a_key_are_drawn(self):
        grid = itertools.product(range(101, 151), range(1, 22), (100, 60))
        self.merged(
            *(("pass", 3, *at) if at[2] == 100 else ("fail", -5, *at) for at in grid)
        )
        for key, wanted in ("a", set(range(101, 151))), ("c", {60}):
            plot = self.drawing(f"margin-{key}")
            self.assertEqual({round(x) for x, _ in plot["fail"].points}, wanted)
            self.assertIn("1050 failed, 1050 passed", plot.text)

    def test_no_failure_is_lost_among_many(self):
        draw = random.Random(1).uniform
        results = [
            (verdict, draw(*margins), draw(*values))
            for verdict, margins, values in [
                ("pass", (0, 5), (50, 100)),
                ("fail", (-5, -4.5), (1, 10)),
            ]
            * 1500
        ]
        results[1234] = ("fail", -0.5, 77)
        self.merged(*results)
        drawn = self.drawing("margin-a")["fail"].points
        self.assertLess(len(drawn), 200)
        for verdict, margin, value in results:
            near = (abs(x - value) < 1 and abs(y - margin) < 0.2 for x, y in drawn)
            self.assertTrue(verdict == "pass" or any(near), (value, margin))

    def test_results_off_the_scale_are_drawn_at_its_foot(self):
        self.merged(("pass", 2, 1), ("fail", -200, 2), ("error", None, 3))
        plot = self.drawing("margin-a")
        for title, x in ("fail, off the scale", 2), ("error, no margin", 3):
            self.assert_close(plot[title].points[0], (x, -0.1), 0.1)

    def test_a_key_with_too_many_words_to_name_is_still_drawn(self):
        results = [("pass", 1, f"w{n}") for n in range(450)]
        results[419] = ("fail", -1, "bad")
        self.merged(*results)
        self.assert_close(self.drawing("margin-a")["fail"].points[0], (420, -1), 0.2)

    def test_a_failing_cell_of_a_fine_map_is_marked(self):
        results = [("pass", 1, x, y) for x in (1, 2) for y in range(1, 301)]
        results[149] = ("fail", -1, 1, 150)
        self.merged(*results)
        marks = [
            layer.points[0]
            for layer in self.drawing("map").layers
            if layer.points and not layer.title
        ]
        self.assert_close(marks[-1], (1, 150), 0.5)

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

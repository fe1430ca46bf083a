"""Files with unmeasured terms, gain, bad rows or a bad phase. All are synthetic."""

import cmath
import math

from program import ProgramCase, delayed

RATE = ["--rate", "2.5Gbps"]
GRID = [step * 20e6 for step in range(1, 401)]


def matrix_text(rows_at, hz, reference=50):
    """`rows_at(f)` gives the whole matrix, so it need not be reciprocal."""
    lines = [f"# Hz S RI R {reference}"]
    for f in hz:
        rows = rows_at(f)
        if len(rows) == 2:
            rows = [[rows[0][0], rows[1][0], rows[0][1], rows[1][1]]]
        for index, row in enumerate(rows):
            numbers = " ".join(
                f"{complex(s).real:.12g} {complex(s).imag:.12g}" for s in row
            )
            lines.append(f"{f if index == 0 else ''} {numbers}")
    return "\n".join(lines) + "\n"


def line(f, ohm=52, delay=0.6e-9, loss_db=0.5):
    """A uniform line between 50 ohm ports, with causal skin loss of `loss_db` at 1.25 GHz."""
    passed = delayed(f, delay) * cmath.exp(
        -(1 + 1j) * loss_db / 8.686 * math.sqrt(f / 1.25e9)
    )
    rho = (ohm - 50) / (ohm + 50)
    echoes = 1 - (rho * passed) ** 2
    echo, thru = rho * (1 - passed**2) / echoes, (1 - rho**2) * passed / echoes
    return [[echo, thru], [thru, echo]]


def scaled(rows, factor):
    return [[factor * s for s in row] for row in rows]


def one_way(rows, filler=0):
    return [[rows[0][0], filler], [rows[1][0], filler]]


def choke(f, order):
    """120 ohm to the common mode, on the wires 0-1 and 2-3; port n is the wire end order[n]."""
    ohm = 1 / (1 / 120 + 1 / (2j * math.pi * f * 1e-6))
    stopped = ohm / (ohm + 50) / 2
    rows = [
        [stopped, 1 - stopped, stopped, -stopped],
        [1 - stopped, stopped, -stopped, stopped],
        [stopped, -stopped, stopped, 1 - stopped],
        [-stopped, stopped, 1 - stopped, stopped],
    ]
    return [[0.98 * rows[i][j] for j in order] for i in order]


def two_wires(first, second):
    return [[*row, 0, 0] for row in first] + [[0, 0, *row] for row in second]


class DataCase(ProgramCase):
    def file(self, name, rows_at, hz=GRID):
        return self.write(name, matrix_text(rows_at, hz))

    def result(self, *words, code=None):
        result = self.json("check", *words, *RATE, "--no-fixes", code=code)
        result["rows"] = {row["id"]: row for row in result["checks"]}
        return result

    def status(self, row, *words):
        return self.result(*words)["rows"][row]["status"]

    def height(self, *words):
        return self.result(*words, code=0)["lanes"][0]["eye"]["height_v"]


class Unmeasured(DataCase):
    def test_one_path_gives_the_loss_but_not_the_return_loss(self):
        want = self.result(self.file("whole.s2p", line), code=0)["rows"][
            "insertion-loss"
        ]
        for filler in (0, 1e-10, 1e-6):
            name = self.file(
                "half.s2p", lambda f, filler=filler: one_way(line(f), filler)
            )
            for segment in (name, f"{name}:flip"):
                result = self.result(segment, code=3)
                self.assertEqual(result["rows"]["return-loss"]["status"], "incomplete")
                self.assertEqual(result["rows"]["insertion-loss"]["status"], "pass")
                self.assertAlmostEqual(
                    result["rows"]["insertion-loss"]["value"], want["value"], 8
                )
                self.assertEqual(len(result["warnings"]), 1)
                self.assertIn("S(2,2)", result["warnings"][0])

    def test_a_miss_at_the_measured_end_stands(self):
        name = self.file("half.s2p", lambda f: one_way(line(f, ohm=70)))
        self.assertEqual(self.status("return-loss", name), "fail")

    def test_the_eye_is_withdrawn_only_where_the_echo_could_decide_it(self):
        short = self.file("short.s2p", lambda f: one_way(line(f)))
        self.assertIn("not measured", self.result(short)["rows"]["eye"]["caveat"])
        long = self.file("long.s2p", lambda f: one_way(line(f, loss_db=5)))
        self.assertEqual(self.status("eye", long), "incomplete")

    def test_the_zeros_of_an_ideal_pair_are_data(self):
        for ohm in (50, 52):
            name = self.file(
                "ideal.s4p", lambda f, z=ohm: two_wires(line(f, z), line(f, z))
            )
            self.assertEqual(self.result(name, code=0)["warnings"], [])

    def test_they_survive_every_way_of_writing(self):
        name = self.file("half.s2p", lambda f: one_way(line(f)))
        for words in (
            ["convert", name, "--reference", "60ohm", "-o", "out.s2p"],
            ["convert", name, "--format", "db", "-o", "out.ts"],
            ["cascade", f"{name}:flip", "-o", "flipped.s2p"],
            [
                "cascade",
                "trace:length=20mm",
                name,
                "trace:length=30mm",
                "-o",
                "out.s4p",
            ],
            ["convert", "out.s4p", "-o", "again.s4p"],
        ):
            self.lanecheck(*words, code=0)
            self.assertEqual(self.status("return-loss", words[-1]), "incomplete", words)
        loss = [
            self.result(n)["lanes"][0]["nyquist_loss_db"] for n in (name, "out.s2p")
        ]
        self.assertAlmostEqual(*loss, 6)

    def test_a_written_cascade_has_the_rows_of_its_models(self):
        for models in (
            ["cable:length=200mm,loss=2dB@0.5GHz,lanes=2"],
            ["trace:length=10mm,lanes=2", "cable:length=200mm"],
        ):
            self.lanecheck("cascade", *models, "-o", "c.s8p", code=0)
            direct, written = (
                self.checks(*words, *RATE) for words in (models, ["c.s8p"])
            )
            for key, row in direct.items():
                self.assertEqual(written[key]["status"], row["status"], key)
                self.assertEqual("caveat" in written[key], "caveat" in row, key)

    def test_a_damaged_note_is_refused_with_its_line(self):
        for note in ("unmeasured=3,1", "unmeasured=x", "loss-to=-1"):
            name = self.write(
                "bad.s2p", f"! lanecheck: {note}\n" + matrix_text(line, GRID)
            )
            self.assert_refused(["info", name], "bad.s2p:1")


class Gain(DataCase):
    def test_it_is_weighed_against_each_margin(self):
        for loss_db, status in ((3, "pass"), (6.9, "incomplete")):
            name = self.file(
                "g.s2p", lambda f, db=loss_db: scaled(line(f, loss_db=db), 1.15)
            )
            rows = self.checks(name, *RATE)
            self.assertEqual(rows["insertion-loss"]["status"], status)
            self.assertEqual(rows["return-loss"]["status"], "pass")

    def test_it_is_ignored_above_the_judged_band(self):
        name = self.file("g.s2p", lambda f: scaled(line(f), 1 + max(0, f - 6e9) / 2e9))
        self.assertEqual(self.result(name, code=0)["warnings"], [])
        self.assertIn("not passive", self.lanecheck("info", name).stderr)


class Flaws(DataCase):
    def spoilt(self, factor, low, high):
        return self.file(
            "x.s2p", lambda f: scaled(line(f), factor if low <= f <= high else 1)
        )

    def test_impossible_rows_are_named_and_repaired(self):
        want = self.height(self.file("clean.s2p", line))
        for factor, last in ((0, 400e6), (-1, 440e6), (1j, 400e6), (3, 400e6)):
            name = self.spoilt(factor, 400e6, last)
            self.assertAlmostEqual(self.height(name), want, delta=2e-4)
            (warning,) = self.result(name)["warnings"]
            self.assertIn("rows at 400 MHz", warning)
        self.assertEqual(self.result(self.spoilt(0, 7e9, 7e9), code=0)["warnings"], [])

    def test_a_dip_that_could_be_real_is_not_repaired(self):
        grid = [step * 25e6 for step in range(1, 321)]
        name = self.file(
            "x.s2p", lambda f: scaled(line(f), 0.3 if f == 1.25e9 else 1), grid
        )
        result = self.result(name, code=1)
        self.assertLess(result["rows"]["insertion-loss"]["value"], -10)
        self.assertIn("1.25 GHz", " ".join(result["warnings"]))

    def test_what_cannot_be_repaired_is_incomplete(self):
        for spoil, word in (
            (lambda f: scaled(line(f), 0 if 1e9 < f < 1.5e9 else 1), "zeros"),
            (lambda f: scaled(line(f), -1 if f > 1e9 else 1), "jump"),
            (lambda f: scaled(line(f), cmath.exp(0.5j)), "offset by 2"),
            (lambda f: [[s.conjugate() for s in row] for row in line(f)], "causal"),
            (
                lambda f: [
                    [s.conjugate() for s in row] for row in line(f, delay=15e-9)
                ],
                "causal",
            ),
        ):
            eye = self.result(self.file("x.s2p", spoil), code=3)["rows"]["eye"]
            self.assertEqual(eye["status"], "incomplete")
            self.assertIn(word, eye["note"])

    def test_a_capacitor_stops_low_power_without_a_dc_row(self):
        def coupled(f):
            echo = 1 / (1 + 100 * 2j * math.pi * f * 100e-9)
            return [[echo, 1 - echo], [1 - echo, echo]]

        name = self.file("c.s2p", coupled, [10e6 * step for step in range(1, 801)])
        self.lanecheck("cascade", name, "trace:length=90mm", "-o", "both.s4p", code=0)
        for segment in (name, "both.s4p"):
            result = self.result(segment, "--set", "mode=lp")
            self.assertNotEqual(result["signal_verdict"], "pass")
            self.assertNotIn("causal", " ".join(result["warnings"]))


class Ports(DataCase):
    def test_a_choke_is_mapped_in_any_numbering(self):
        low = [1e6 * 1.1**step for step in range(95)]
        for order in (
            (0, 1, 2, 3),
            (0, 1, 3, 2),
            (0, 2, 3, 1),
            (0, 2, 1, 3),
            (0, 3, 1, 2),
        ):
            for grid in (low, GRID[4:]):
                name = self.file(
                    "choke.s4p", lambda f, order=order: choke(f, order), grid
                )
                loss = self.checks(name, *RATE)["insertion-loss"]["value"]
                self.assertAlmostEqual(loss, 20 * math.log10(0.98), 3, order)

    def test_a_choke_given_backwards_draws_the_right_map(self):
        name = self.file("choke.s4p", lambda f: choke(f, (0, 1, 3, 2)))
        self.assertIn("4-3", self.lanecheck("info", f"{name}:ports=1-2+3-4").stderr)

    def test_a_crossed_pair_keeps_its_figures_and_cancels_skew(self):
        name = self.file("p.s4p", lambda f: two_wires(line(f), line(f, delay=0.605e-9)))
        crossed = f"{name}:ports=1-4+3-2"
        straight, twisted = (self.result(words) for words in (name, crossed))
        self.assertEqual(straight["warnings"], [])
        self.assertEqual(
            len([text for text in twisted["warnings"] if "cross" in text]), 1
        )
        for key in ("delay_s", "intra_skew_s", "nyquist_loss_db"):
            self.assertAlmostEqual(
                twisted["lanes"][0][key] / straight["lanes"][0][key], 1, 6
            )
        for key, row in straight["rows"].items():
            self.assertAlmostEqual(
                twisted["rows"][key].get("value", 0), row.get("value", 0), 3
            )
        skews = [
            self.result(first, name)["lanes"][0]["intra_skew_s"]
            for first in (name, crossed)
        ]
        self.assertAlmostEqual(skews[0], 10e-12, delta=0.1e-12)
        self.assertAlmostEqual(skews[1], 0, delta=0.1e-12)

    def test_a_wire_of_100_ohm_hints_at_a_differential_mode(self):
        name = self.file("d.s2p", lambda f: line(f, ohm=100))
        self.assertIn(
            "as=differential", " ".join(self.result(name, code=1)["warnings"])
        )
        self.assertEqual(self.result(f"{name}:as=differential", code=0)["warnings"], [])

    def test_no_comment_gets_a_version_2_file_refused(self):
        name = self.file("p.s4p", lambda f: two_wires(line(f), line(f)))
        self.lanecheck("convert", name, "-o", "p.ts", code=0)
        text = (self.folder / "p.ts").read_text()
        want = self.result(name)["lanes"]
        for comment in (
            "Use this to work out the mixed-mode terms of the pair",
            "MixedMode",
        ):
            self.write("q.ts", f"! {comment}\n{text}")
            self.assertEqual(self.result("q.ts", code=0)["lanes"], want)


class Reading(DataCase):
    def test_a_repeated_row_is_mentioned_only_if_it_is_judged(self):
        for hz, count in ((1e9, 1), (7e9, 0)):
            name = self.file("r.s2p", line, sorted([*GRID, hz]))
            self.assertEqual(len(self.result(name, code=0)["warnings"]), count)
            self.assertIn("repeated", self.lanecheck("info", name).stderr)

    def test_noise_data_is_not_dropped_in_silence(self):
        name = self.write("n.s2p", matrix_text(line, GRID) + "1e9 0.5 0.1 20 0.4\n")
        for words in (
            ["convert", name],
            ["cascade", name],
            ["assemble", f"{name}:at=1-2"],
        ):
            self.assertIn(
                "noise data", self.lanecheck(*words, "-o", "out.s2p", code=0).stderr
            )

    def test_a_data_sheet_is_sent_to_the_cable_model(self):
        name = self.write("sheet.csv", "Frequency (GHz),Loss (dB/m)\n1,2.5\n2,4\n")
        self.assert_refused(["check", name, *RATE], "data sheet", "loss=sheet.csv")

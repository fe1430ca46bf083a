"""Measurements that come in several files, cut here from models whose whole is known."""

import math
import random
import re

from program import ProgramCase
from test_bad_data import RATE, line, matrix_text

BAND = ["--band", "20MHz:12GHz:20MHz"]
PAIR = [
    "trace:length=70mm,width=0.2mm,spacing=0.15mm",
    "skew:intra=4ps",
    "via:stub=0.5mm",
]
LANES = ["trace:length=90mm,lanes=2,lane_spacing=0.25mm"]


class MeasurementCase(ProgramCase):
    def read(self, name):
        """{frequency: matrix} of a version 1 file in RI, with more than two ports."""
        ports = int(name.rsplit(".s")[-1][:-1])
        text = re.sub(r"(?m)^[!#].*", "", (self.folder / name).read_text())
        numbers = [float(word) for word in text.split()]
        found = {}
        for start in range(0, len(numbers), 1 + 2 * ports**2):
            parts = iter(numbers[start + 1 :])
            found[numbers[start]] = [
                [complex(next(parts), next(parts)) for _ in range(ports)]
                for _ in range(ports)
            ]
        return found

    def model(self, name, *segments):
        self.lanecheck("cascade", *segments, *BAND, "-o", name, code=0)
        return self.read(name)

    def cut(self, name, whole, ports, every=1, factor=1):
        def rows(f):
            return [[factor * whole[f][i - 1][j - 1] for j in ports] for i in ports]

        return self.write(name, matrix_text(rows, list(whole)[::every]))

    def distance(self, first, second, top=math.inf):
        return max(
            abs(a - b)
            for f in first
            if f <= top
            for rows in zip(first[f], second[f], strict=True)
            for a, b in zip(*rows, strict=True)
        )


class Assemble(MeasurementCase):
    def setUp(self):
        super().setUp()
        self.whole = self.model("whole.s4p", *PAIR)

    def sweep(self, i, j, **options):
        return f"{self.cut(f'p{i}p{j}.s2p', self.whole, (i, j), **options)}:at={i}-{j}"

    def test_six_sweeps_on_two_grids_give_the_whole(self):
        sweeps = [
            self.sweep(*ports) for ports in ((1, 3), (4, 2), (1, 2), (3, 4), (1, 4))
        ]
        sweeps.append(self.sweep(3, 2, every=2))
        done = self.lanecheck("assemble", *sweeps, "-o", "got.s4p", code=0)
        self.assertEqual(done.stderr, "lanecheck: wrote got.s4p: 4 ports, 599 points\n")
        self.assertLess(self.distance(self.read("got.s4p"), self.whole), 5e-3)

    def test_what_was_not_swept_stays_unknown(self):
        self.lanecheck(
            "assemble", self.sweep(1, 3), self.sweep(2, 4), "-o", "got.s4p", code=0
        )
        rows = self.checks("got.s4p", *RATE, code=3)
        for key in ("intra-lane-coupling", "mode-conversion", "return-loss"):
            self.assertEqual(rows[key]["status"], "incomplete")

    def test_a_repeated_reflection_is_checked(self):
        sweeps = [self.sweep(1, 3), self.sweep(2, 4), self.sweep(1, 2, factor=-1)]
        said = self.lanecheck("assemble", *sweeps, "-o", "got.s4p", code=0).stderr
        self.assertRegex(said, r"and p1p2.s2p both give S\((1,1|2,2)\)")

    def test_a_contradiction_stays_with_the_file(self):
        lossy = "cable:length=300mm,loss=5dB@1.25GHz"
        self.whole = self.model("whole.s4p", "connector:z=75ohm,delay=100ps", lossy)
        sweeps = [
            self.sweep(*ports) for ports in ((2, 4), (1, 2), (3, 4), (1, 4), (3, 2))
        ]
        right = self.sweep(1, 3)
        for thru, status in (
            (right, "fail"),
            (right.replace("=1-3", "=3-1"), "incomplete"),
        ):
            self.lanecheck("assemble", thru, *sweeps, "-o", "got.s4p", code=0)
            self.lanecheck("cascade", "got.s4p", "-o", "again.s4p", code=0)
            rows = self.checks("again.s4p", *RATE)
            self.assertEqual(rows["return-loss"]["status"], status)
            caveat = rows["insertion-loss"].get("caveat") or ""
            self.assertEqual("sweeps that differ" in caveat, status != "fail")

    def test_unswept_coupling_at_one_end_is_an_unknown_reflection(self):
        sweeps = [self.sweep(*ports) for ports in ((1, 3), (2, 4), (1, 4), (3, 2))]
        self.lanecheck("assemble", *sweeps, "-o", "got.s4p", code=0)
        result = self.json("eye", "got.s4p", *RATE)
        self.assertIn("a reflection of got.s4p", result["checks"][0]["caveat"])
        self.assertNotIn("the other way", " ".join(result["warnings"]))

    def test_mistakes_are_refused(self):
        name = self.sweep(1, 3).split(":")[0]
        for words, cause in (
            ([name], "at="),
            ([f"{name}:at=1-1"], "different port"),
            ([f"{name}:at=1-2-3"], "2 ports"),
            ([f"{name}:at=1-3"], "port 2"),
            ([f"{name}:at=1-2,flip"], "flip"),
            (["via"], "model"),
        ):
            self.assert_refused(["assemble", *words, "-o", "got.ts"], cause)
        self.assert_refused(["assemble", f"{name}:at=1-2", "-o", name], "input")
        self.assert_refused(["check", f"{name}:at=1-2", *RATE], "assemble")

    def test_p_and_n_in_series_draw_a_warning(self):
        p, n = (self.sweep(*ports).split(":")[0] for ports in ((1, 3), (2, 4)))
        for words, warned in (
            ([p, n], True),
            ([p, p], False),
            ([p, f"{n}:as=wire"], False),
        ):
            said = self.lanecheck(
                "check", *words, *RATE, "--no-eye", "--no-fixes"
            ).stderr
            self.assertEqual("P and N" in said, warned)


class Aggressors(MeasurementCase):
    def setUp(self):
        super().setUp()
        whole = self.model("whole.s8p", *LANES)
        self.cut("c++/thru.s4p", whole, (1, 5, 2, 6))
        self.cut("c++/next.s4p", whole, (7, 5, 8, 6))
        self.cut("c++/fext.s4p", whole, (3, 5, 4, 6))
        self.both = "c++/thru.s4p:next=c++/next.s4p,fext=c++/fext.s4p"

    def test_they_give_the_masks_and_the_eye_of_the_whole(self):
        got, want = (
            self.json("check", name, *RATE, "--no-fixes")
            for name in (self.both, "whole.s8p")
        )
        for ours, theirs in zip(got["checks"], want["checks"], strict=True):
            if ours["id"].startswith("crosstalk"):
                self.assertAlmostEqual(ours["value"], theirs["value"], delta=0.01)
        heights = [
            result["lanes"][0]["eye"]["worst_height_v"] for result in (got, want)
        ]
        self.assertAlmostEqual(*heights, delta=5e-4)

    def test_each_aggressor_takes_its_share_of_the_eye(self):
        heights = [
            self.json("eye", f"c++/thru.s4p{keys}", *RATE)["lanes"][0]["eye"][
                "worst_height_v"
            ]
            for keys in ("", ":fext=c++/fext.s4p", ":fext=c++/fext.s4p+c++/fext.s4p")
        ]
        self.assertGreater(heights[0] - heights[1], 1e-3)
        self.assertAlmostEqual(
            (heights[0] - heights[2]) / (heights[0] - heights[1]), 2, delta=0.1
        )

    def test_a_kind_that_is_not_given_is_unknown(self):
        whole = self.read("whole.s8p")
        self.cut("weak.s4p", whole, (3, 5, 4, 6), factor=0.01)
        rows = self.checks("c++/thru.s4p:fext=weak.s4p", *RATE)
        self.assertEqual(rows["crosstalk-differential"]["status"], "incomplete")

    def test_a_fixture_is_taken_off_them_too(self):
        launch = "cable:length=50mm,loss=0.8dB@1.25GHz"
        measured = self.model("measured.s8p", launch, *LANES, launch)
        self.model("2x.s4p", launch, launch)
        self.cut("t.s4p", measured, (1, 5, 2, 6))
        self.cut("n.s4p", measured, (7, 5, 8, 6))
        self.cut("f.s4p", measured, (3, 5, 4, 6))
        want = self.checks("whole.s8p", *RATE)
        got = self.checks("t.s4p:fixture=2x.s4p,next=n.s4p,fext=f.s4p", *RATE)
        for key in ("crosstalk-differential", "crosstalk-common"):
            self.assertAlmostEqual(got[key]["margin"], want[key]["margin"], delta=0.15)
        alone = self.checks("t.s4p:fixture=2x.s4p,fext=f.s4p", *RATE)
        self.assertNotEqual(alone["crosstalk-differential"]["status"], "pass")

    def test_a_flawed_aggressor_cannot_pass(self):
        whole = self.read("whole.s8p")
        stopped = {
            f: [[s * (f < 300e6) for s in row] for row in rows]
            for f, rows in whole.items()
        }
        self.cut("next.s4p", whole, (7, 5, 8, 6), factor=0.1)
        self.cut("fext.s4p", whole, (3, 5, 4, 6), factor=0.1)
        self.cut("stopped.s4p", stopped, (3, 5, 4, 6), factor=0.1)
        self.cut("coarse.s4p", whole, (7, 5, 8, 6), every=46, factor=0.1)
        for keys, status in (
            ("next=next.s4p,fext=fext.s4p", "pass"),
            ("next=next.s4p,fext=stopped.s4p", "incomplete"),
            ("next=coarse.s4p,fext=fext.s4p", "incomplete"),
        ):
            self.lanecheck("cascade", f"c++/thru.s4p:{keys}", "-o", "out.s8p", code=0)
            for segment in (f"c++/thru.s4p:{keys}", "out.s8p"):
                rows = self.checks(segment, *RATE)
                self.assertEqual(rows["crosstalk-differential"]["status"], status, keys)

    def test_each_file_may_have_its_own_grid(self):
        """FEXT is zero at DC, and NEXT has a narrow peak between the thru's samples."""
        self.lanecheck(
            "cascade", *LANES, "--band=0Hz:6GHz:10MHz", "-o", "dc.s8p", code=0
        )
        whole = self.read("dc.s8p")
        self.cut("t.s4p", whole, (1, 5, 2, 6))
        self.cut("n.s4p", whole, (7, 5, 8, 6))
        self.cut("f.s4p", whole, (3, 5, 4, 6), every=5)
        key = "crosstalk-differential"
        got = self.checks("t.s4p:next=n.s4p,fext=f.s4p", *RATE)[key]
        self.assertAlmostEqual(
            got["margin"], self.checks("dc.s8p", *RATE)[key]["margin"], delta=0.05
        )
        self.cut("t.s4p", whole, (1, 5, 2, 6), every=5)
        whole[1.22e9][4][6] = whole[1.22e9][6][4] = 0.4
        self.cut("n.s4p", whole, (7, 5, 8, 6))
        got = self.checks("t.s4p:next=n.s4p,fext=f.s4p", *RATE)[key]
        self.assertEqual((got["status"], got["frequency_hz"]), ("fail", 1.22e9))

    def test_the_thru_keeps_its_samples_beside_a_longer_sweep(self):
        whole = self.read("whole.s8p")
        whole[1.22e9][0][0] = whole[1.22e9][1][1] = 0.4
        hz = [f for f in whole if f < 2e9 or f % 200e6 == 0]
        self.cut("t.s4p", {f: whole[f] for f in hz}, (1, 5, 2, 6))
        self.cut("f.s4p", {f: whole[f] for f in whole if f != 1.22e9}, (3, 5, 4, 6))
        got = self.checks("t.s4p:fext=f.s4p", *RATE)["return-loss"]
        self.assertEqual((got["status"], got["frequency_hz"]), ("fail", 1.22e9))

    def test_a_folder_s_name_may_have_a_comma(self):
        self.cut("Acme, Inc/fext.s4p", self.read("whole.s8p"), (3, 5, 4, 6))
        segment = "c++/thru.s4p:fext=Acme, Inc/fext.s4p+Acme, Inc/fext.s4p,flip, name=x"
        result = self.json("check", segment, *RATE, "--no-eye", "--no-fixes")
        self.assertEqual(
            (len(result["lanes"]), result["segments"][0]["name"]), (3, "x")
        )

    def test_another_port_order_draws_a_warning(self):
        self.cut("other.s4p", self.read("whole.s8p"), (3, 4, 5, 6))
        for name, warned in (("c++/fext.s4p", False), ("other.s4p", True)):
            said = self.lanecheck("info", f"c++/thru.s4p:fext={name}").stderr
            self.assertEqual("port order" in said, warned)

    def test_they_are_inputs_beside_the_channel_file(self):
        text = "segments:\n- {file: thru.s4p, next: [next.s4p, next.s4p], fext: fext.s4p}\n"
        name = self.write("c++/link.yaml", text)
        result = self.json("check", name, *RATE, "--no-eye", "--no-fixes")
        self.assertEqual(len(result["lanes"]), 3)
        paths = {entry["file"] for entry in result["inputs"]}
        self.assertLessEqual({"c++/next.s4p", "c++/fext.s4p"}, paths)
        words = [
            "cascade",
            "c++/thru.s4p:next=c++/next.s4p,lanes=1",
            "-o",
            "c++/next.s4p",
        ]
        self.assert_refused(words, "input")

    def test_mistakes_are_refused(self):
        for segment, cause in (
            ("c++/thru.s4p:next=c++/thru.s4p", "is it a thru"),
            ("c++/thru.s4p:fext=whole.s8p", "8 ports"),
            ("c++/thru.s4p:fext=lost.s4p", "lost.s4p"),
            ("whole.s8p:fext=c++/fext.s4p", "one whole lane"),
        ):
            self.assert_refused(["check", segment, *RATE], cause)


class Sweeps(MeasurementCase):
    def test_samples_that_all_lie_in_nulls_cannot_pass(self):
        """A 35 ohm line of 2.5 ns reflects -9 dB, but next to nothing at each multiple of 200 MHz."""
        for step, status in ((20e6, "fail"), (200e6, "incomplete")):
            hz = [step * n for n in range(round(8e9 / step))]
            self.write("line.s2p", matrix_text(lambda f: line(f, 35, 2.5e-9, 0.2), hz))
            rows = self.checks("line.s2p:as=wire,delay=2.5ns", *RATE)
            self.assertEqual(rows["return-loss"]["status"], status)

    def test_cascading_does_not_hide_a_flaw(self):
        def rows_with_gap(f):
            return [[0, 0], [0, 0]] if 1.1e9 < f < 1.5e9 else line(f)

        for step, rows_at, key in (
            (200e6, lambda f: line(f, 35, 2.5e-9, 0.2), "return-loss"),
            (20e6, rows_with_gap, "insertion-loss"),
        ):
            self.write(
                "line.s2p",
                matrix_text(rows_at, [step * n for n in range(round(8e9 / step))]),
            )
            self.lanecheck(
                "cascade", "line.s2p", "trace:length=2mm", "-o", "out.s4p", code=0
            )
            self.assertEqual(self.checks("out.s4p", *RATE)[key]["status"], "incomplete")

    def test_cascading_does_not_spread_a_stray_first_row(self):
        def rows_at(f):
            turn = 1j if f < 60e6 else 1
            return [[turn * s for s in row] for row in line(f, delay=6e-9, loss_db=4)]

        self.write("line.s2p", matrix_text(rows_at, [50e6 * n for n in range(1, 200)]))
        link = ["line.s2p:as=wire", "trace:length=20mm"]
        self.lanecheck("cascade", *link, "-o", "out.s4p", code=0)
        direct, written = (
            self.json("eye", *words, *RATE)["lanes"][0]["eye"]["height_v"]
            for words in (link, ["out.s4p"])
        )
        self.assertAlmostEqual(written, direct, delta=2e-3)

    def test_wide_steps_above_the_band_do_no_harm_to_a_cascade(self):
        hz = [10e6 * 1.02**n for n in range(380)]
        self.write("log.s2p", matrix_text(lambda f: line(f, 42, 2e-9, 1), hz))
        link = ["log.s2p:as=wire", "trace:length=10mm"]
        self.lanecheck("cascade", *link, "-o", "out.s4p", code=0)
        for words in (link, ["out.s4p"]):
            self.assertEqual(self.json("check", *words, *RATE)["verdict"], "pass")

    def test_noise_at_a_half_wave_is_not_scaled_into_a_mismatch(self):
        """The line of 53 ohm reflects 2 r / (1 + r^2), or -24.7 dB, at most, whatever its length."""
        draw = random.Random(1)

        def noisy(f):
            return [
                [s + complex(draw.gauss(0, 1e-3), draw.gauss(0, 1e-3)) for s in row]
                for row in line(f, 53, 2e-9, 0.02)
            ]

        self.write("line.s2p", matrix_text(noisy, [10e6 * n for n in range(1, 600)]))
        rows = self.checks(
            "line.s2p:as=wire,length=100mm", "--set=line.length=250mm", *RATE
        )
        self.assertAlmostEqual(rows["return-loss"]["value"], -24.7, delta=1.5)

    def test_a_wire_stays_one_at_any_reference(self):
        self.write("wire.s2p", matrix_text(line, [20e6 * n for n in range(1, 300)]))
        want = self.checks("wire.s2p", *RATE)["return-loss"]["value"]
        for command in ("convert", "cascade"):
            self.lanecheck(
                command, "wire.s2p", "--reference=75", "-o", "out.s2p", code=0
            )
            got = self.checks("out.s2p", *RATE)["return-loss"]["value"]
            self.assertAlmostEqual(got, want, delta=0.01)

    def test_a_dispute_counts_only_in_the_band_that_is_judged(self):
        hz = [20e6 * n for n in range(1, 600)]
        self.write("a.s2p", matrix_text(line, hz))
        drifting = [(f, line(f)[0][0] + 0.06 + 0.4 * (f > 8e9)) for f in hz]
        self.write(
            "b.s1p",
            "# Hz S RI R 50\n"
            + "".join(f"{f} {s.real} {s.imag}\n" for f, s in drifting),
        )
        self.lanecheck(
            "assemble", "a.s2p:at=1-2", "b.s1p:at=1", "-o", "got.s2p", code=0
        )
        row = self.checks("got.s2p:as=wire", *RATE)["return-loss"]
        self.assertEqual(row["status"], "pass")
        self.assertIn("differ by over 0.05", row["caveat"])

    def test_a_shunt_is_judged_and_written_at_its_own_samples(self):
        """An open but for one row of 25 ohm, which across 50 ohm wires reflects a half."""
        rows = [f"{f} {-1 / 3 if f == 1215 else 1} 0\n" for f in range(5, 6000, 5)]
        self.write("dip.s1p", "# MHz S RI R 50\n" + "".join(rows))
        self.lanecheck("cascade", "shunt:file=dip.s1p", "-o", "out.s4p", code=0)
        for segment in ("shunt:file=dip.s1p", "out.s4p"):
            row = self.checks(segment, *RATE)["return-loss"]
            self.assertAlmostEqual(row["value"], -6.02, delta=0.01, msg=segment)

    def test_a_differential_mode_stays_one_at_any_reference(self):
        """A 60 ohm pair reflects (1 - 0.36) / (1 + 0.36) at its quarter wave, which is -6.55 dB."""
        hz = [20e6 * n for n in range(1, 300)]
        text = matrix_text(lambda f: line(f, ohm=30, delay=0.5e-9, loss_db=0), hz, 100)
        self.write("sdd.s2p", text)
        header, *data = text.splitlines()
        ports = "\n! Port Impedance 100 -0.01 100 -0.01\n"
        self.write(
            "solver.s2p", header.removesuffix(" R 100") + "\n" + ports.join([*data, ""])
        )
        self.lanecheck(
            "convert", "sdd.s2p", "--reference=50", "-o", "fifty.s2p", code=0
        )
        self.lanecheck("convert", "solver.s2p", "-o", "converted.s2p", code=0)
        for name in ("sdd.s2p", "solver.s2p", "fifty.s2p", "converted.s2p"):
            row = self.checks(name, *RATE)["return-loss"]
            self.assertAlmostEqual(row["value"], -6.55, delta=0.01, msg=name)

    def test_a_shunt_s_empty_rows_are_not_a_load(self):
        def diode(blank):
            rows = [
                f"{f} 0 0"
                if blank(f)
                else f"{f} 1 {-2 * math.degrees(math.atan(2 * math.pi * f * 15e-12))}"
                for f in range(0, 6 * 10**9, 2 * 10**7)
            ]
            return "shunt:file=" + self.write(
                "diode.s1p", "\n".join(["# Hz S MA R 50", *rows, ""])
            )

        want = self.checks("shunt:c=0.3pF", *RATE)["return-loss"]
        got = self.checks(diode(lambda f: f == 0), *RATE)["return-loss"]
        self.assertAlmostEqual(got["value"], want["value"], delta=0.01)
        self.assert_refused(
            ["check", diode(lambda f: f >= 1e9), *RATE], "zero at 1 GHz"
        )


class Fixture(MeasurementCase):
    def test_fixtures_unlike_the_2x_thru_are_removed(self):
        device = ["trace:length=60mm,width=0.2mm"]
        for lanes, profile, ports in ((1, "dphy", 4), (2, "dphy", 8), (1, "cphy", 6)):
            flags = ["--profile", profile]
            wide = f",lanes={lanes},lane_spacing=5mm" if lanes > 1 else ""
            left, right, coupon = (
                f"trace:length=30mm,width={w}mm" for w in (0.17, 0.21, 0.19)
            )
            want = self.model(f"device.s{ports}p", device[0] + wide, *flags)
            self.model(f"all.s{ports}p", left, device[0] + wide, right, *flags)
            self.model(f"2x.s{ports // lanes}p", coupon, coupon, *flags)
            segment = f"all.s{ports}p:fixture=2x.s{ports // lanes}p"
            got = self.model(f"got.s{ports}p", segment, *flags)
            self.assertLess(self.distance(got, want, 5e9), 0.07 if ports == 6 else 0.04)

    def test_mistakes_are_refused(self):
        self.model("short.s4p", "trace:length=30mm")
        self.cut("wire.s2p", self.model("long.s4p", "trace:length=90mm"), (1, 3))
        self.assert_refused(["check", "short.s4p:fixture=long.s4p", *RATE], "swapped")
        self.assert_refused(["check", "long.s4p:fixture=wire.s2p", *RATE], "2 ports")
        self.assert_refused(
            ["cascade", "long.s4p:fixture=short.s4p", "-o", "short.s4p"], "input"
        )

"""Measurements that come in several files, cut here from models whose whole is known."""

import math
import re

from program import ProgramCase
from test_bad_data import RATE, matrix_text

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

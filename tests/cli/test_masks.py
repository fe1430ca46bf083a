"""Masks, on files whose every term is written down, so that each margin has a closed form."""

import math

from program import ProgramCase, delayed, touchstone

GRID = [25e6 * step for step in range(241)]
AGILEX = ["--rate", "2.5Gbps", "--profile", "agilex3"]


def db(value):
    return 20 * math.log10(abs(value))


def pair(f, loss=-1.0, near=0.01, far=0.02, skew=0.0):
    """Wires 1-2 and 3-4."""
    return {
        (2, 1): delayed(f, 0.3e-9, loss),
        (4, 3): delayed(f, 0.3e-9 + skew, loss),
        (1, 1): near,
        (3, 3): near,
        (2, 2): far,
        (4, 4): far,
    }


def two_pairs(f, coupling=0.004, late=0.0):
    """Wires 1-2, 3-4, 5-6 and 7-8, coupled only from port 4 to port 6."""
    second = {
        (6, 5): delayed(f, 0.3e-9 + late, -2),
        (8, 7): delayed(f, 0.3e-9 + late, -2),
    }
    return {**pair(f), **second, (6, 4): coupling}


class Masks(ProgramCase):
    def pair(self, name="pair.s4p", grid=GRID, **values):
        return self.write(name, touchstone(4, lambda f: pair(f, **values), grid))

    def two_pairs(self, name="two.s8p", **values):
        return self.write(name, touchstone(8, lambda f: two_pairs(f, **values), GRID))

    def test_return_loss_is_the_worse_end_and_follows_a_flip(self):
        name = self.pair(far=0.3, loss=-4)
        row = self.checks(name, *AGILEX, code=1)["return-loss"]
        self.assertAlmostEqual(row["value"], db(0.3), 6)
        self.assertAlmostEqual(row["margin"], -12 - db(0.3), 6)
        self.assertEqual(row["where"], "lane 1, far end")
        flipped = self.checks(f"{name}:flip", *AGILEX, code=1)["return-loss"]
        self.assertEqual(flipped["where"], "lane 1, near end")

    def test_crosstalk_is_half_the_wire_coupling_and_tightest_where_the_mask_is_lowest(
        self,
    ):
        rows = self.checks(self.two_pairs(), *AGILEX, code=0)
        for name in ["differential", "common"]:
            row = rows[f"crosstalk-{name}"]
            self.assertAlmostEqual(row["value"], db(0.002), 2)
            self.assertEqual((row["limit"], row["frequency_hz"]), (-40, 20e6))
            self.assertIn("far end", row["where"])
        self.assertAlmostEqual(rows["insertion-loss"]["value"], -2, 6)
        self.assertEqual(rows["insertion-loss"]["where"], "lane 2")

    def test_the_sloping_masks_are_the_guide_s_formulas(self):
        for ghz, common in [(0.5, 16.26 * 0.5 - 40.325), (1.5, 12.8 * 1.5 - 36)]:
            with self.subTest(ghz):
                text = touchstone(
                    8,
                    lambda f, peak=ghz * 1e9: two_pairs(f, 0.2 if f == peak else 0.001),
                    GRID,
                )
                rows = self.checks(self.write("peak.s8p", text), *AGILEX)
                self.assertAlmostEqual(rows["crosstalk-common"]["limit"], common, 3)
                self.assertAlmostEqual(
                    rows["crosstalk-differential"]["limit"], 7.54 * ghz - 40.138, 3
                )

    def test_skew_converts_modes_and_is_judged_at_the_mask_s_corner(self):
        for rate, corner in [("2.5Gbps", 1.875e9), ("1.1Gbps", 0.825e9)]:
            name = self.pair(skew=4e-12, grid=[40e6 * step for step in range(150)])
            row = self.checks(name, "--rate", rate)["mode-conversion"]
            self.assertEqual(row["frequency_hz"], corner)
            self.assertAlmostEqual(
                row["value"], -1 + db(math.sin(math.pi * corner * 4e-12)), 2
            )
            self.assertEqual(
                row["basis"], "published" if rate == "2.5Gbps" else "assumed"
            )

    def test_lane_skew_meets_its_length_limit_through_the_dielectric_constant(self):
        name = self.two_pairs(late=6e-12)
        row = self.checks(name, *AGILEX, code=0)["skew-inter-lane"]
        self.assertAlmostEqual(row["value"] / 6e-12, 1, 4)
        self.assertAlmostEqual(row["limit"] / (40 * 25.4e-6 * 2 / 299792458), 1, 6)
        self.assertEqual(row["where"], "lane 2 after 1")
        row = self.checks(name, *AGILEX, "--set", "dk=2.25", code=1)["skew-inter-lane"]
        self.assertEqual((row["status"], row["segment"]), ("fail", "two"))
        embedded = ["--set", "dk=2.25", "--set", "clocking=embedded", "--strict"]
        row = self.checks(name, *AGILEX, *embedded, code=0)["skew-inter-lane"]
        self.assertEqual(row["status"], "skipped")

    def test_a_short_band_is_incomplete_unless_it_already_fails(self):
        rows = self.checks(self.pair(grid=GRID[:41]), *AGILEX, code=3)
        self.assertEqual(rows["return-loss"]["status"], "incomplete")
        self.assertIn("pair.s4p stops at 1 GHz", rows["return-loss"]["note"])
        self.assertNotIn("value", rows["insertion-loss"])
        self.assertEqual(rows["intra-lane-coupling"]["status"], "pass")
        rows = self.checks(
            self.pair(grid=GRID[:41], near=0.3, loss=-4), *AGILEX, code=1
        )
        self.assertEqual(rows["return-loss"]["status"], "fail")

    def test_a_late_start_is_only_noted_up_to_100_mhz(self):
        self.checks(self.pair(grid=GRID[4:]), *AGILEX, code=0)
        rows = self.checks(self.pair(grid=GRID[5:]), *AGILEX, code=3)
        self.assertIn("starts at 125 MHz", rows["return-loss"]["note"])
        self.assertEqual(rows["insertion-loss"]["status"], "pass")

    def test_zeros_never_pass(self):
        rows = self.checks(self.two_pairs(coupling=0), *AGILEX, code=0)
        self.assertEqual(rows["crosstalk-differential"]["status"], "skipped")
        rows = self.checks(self.two_pairs(coupling=0), *AGILEX, "--strict", code=3)
        self.assertEqual(rows["crosstalk-differential"]["status"], "incomplete")
        self.assertEqual(rows["via-stub"]["status"], "skipped")

    def test_a_narrow_segment_is_repeated_with_a_caveat_and_a_wider_one_refused(self):
        result = self.json("check", self.two_pairs(), self.pair(), *AGILEX, "--no-eye")
        losses = [lane["nyquist_loss_db"] for lane in result["lanes"]]
        self.assertEqual([round(loss, 1) for loss in losses], [-2, -3])
        caveats = " ".join(row.get("caveat", "") for row in result["checks"])
        self.assertRegex(caveats, "crosstalk .* not modelled in pair")
        self.assert_refused(
            ["check", "two.s8p", "cable:lanes=3", *AGILEX], "3 lanes", "lanes=2"
        )

    def test_lanes_can_be_picked_and_swapped(self):
        name = self.two_pairs()
        for lanes, losses in [("1", [-1]), ("2-2", [-2]), ("2+1", [-2, -1])]:
            result = self.json("check", f"{name}:lanes={lanes}", *AGILEX, "--no-eye")
            self.assertEqual(
                [round(x["nyquist_loss_db"], 6) for x in result["lanes"]], losses
            )
        self.assert_refused(["check", f"{name}:lanes=3", *AGILEX], "lane 3", "has 2")

    def test_a_two_port_is_a_wire_or_a_differential_mode_by_its_reference(self):
        def thru(f):
            return {(2, 1): delayed(f, 0.3e-9, -1), (1, 1): 0.05, (2, 2): 0.05}

        for reference, reading in [(50, "wire"), (100, "differential")]:
            name = self.write("two.s2p", touchstone(2, thru, GRID, reference))
            result = self.json("check", name, *AGILEX, "--no-eye", code=0)
            rows = {row["id"]: row for row in result["checks"]}
            self.assertIn(reading, result["segments"][0]["read_as"])
            self.assertAlmostEqual(rows["return-loss"]["value"], db(0.05), 6)
            self.assertEqual(rows["mode-conversion"]["status"], "skipped")

    def test_differential_modes_tell_nothing_of_common_crosstalk(self):
        text = touchstone(4, lambda f: {**pair(f), (4, 2): 0.003}, GRID, reference=100)
        rows = self.checks(
            self.write("modes.s4p", text) + ":as=differential", *AGILEX, code=0
        )
        self.assertAlmostEqual(rows["crosstalk-differential"]["value"], db(0.003), 2)
        self.assertEqual(rows["crosstalk-common"]["status"], "skipped")

    def test_the_segment_that_does_worst_alone_is_blamed(self):
        lossy, bumpy = (
            self.pair("lossy.s4p", loss=-6),
            self.pair("bumpy.s4p", far=0.3, loss=-3.5),
        )
        rows = self.checks(lossy, bumpy, *AGILEX, code=1)
        self.assertEqual(rows["insertion-loss"]["segment"], "lossy")
        self.assertEqual(rows["return-loss"]["segment"], "bumpy")

    def test_gain_never_buys_a_pass(self):
        rows = self.checks(self.pair(loss=1), *AGILEX, code=3)
        self.assertIn("passive", rows["insertion-loss"]["note"])

    def test_a_fixture_is_taken_away(self):
        fixture = self.pair("fixture.s4p", loss=-2, near=0.1, far=0.05, skew=3e-12)
        alone = self.checks(self.pair(), *AGILEX)
        self.lanecheck(
            "cascade", fixture, "pair.s4p", f"{fixture}:flip", "-o", "all.s4p", code=0
        )
        words = [f"{fixture}:deembed", "all.s4p", f"{fixture}:flip,deembed"]
        for name in ["insertion-loss", "return-loss"]:
            self.assertAlmostEqual(
                self.checks(*words, *AGILEX)[name]["value"], alone[name]["value"], 1
            )

    def test_a_peak_between_a_lone_file_s_samples_casts_doubt_but_is_no_value(self):
        def echoes(f):
            between = 0.14 * (1 - delayed(f - 25e6, 4e-9))
            thru = delayed(f, 2e-9, -4)
            return {(2, 1): thru, (4, 3): thru, (1, 1): between, (3, 3): between}

        grid = [62.5e6 * step - 6.25e6 for step in range(1, 100)]
        row = self.checks(self.write("echo.s4p", touchstone(4, echoes, grid)), *AGILEX)[
            "return-loss"
        ]
        self.assertNotEqual(row["status"], "pass")
        self.assertLess(row["value"], db(0.28))

    def test_a_peak_between_dc_and_the_first_step_casts_doubt(self):
        def echoes(f):
            echo = 0.14 * (1 - delayed(f, 13e-9)) / (1 + 1j * f / 200e6)
            thru = delayed(f, 6.5e-9, -1)
            return {(2, 1): thru, (4, 3): thru, (1, 1): echo, (3, 3): echo}

        name = self.write("echo.s4p", touchstone(4, echoes, GRID[::2]))
        row = self.checks(name, *AGILEX)["return-loss"]
        self.assertGreater(row["margin"], 0)
        self.assertEqual(row["status"], "incomplete")

    def test_wide_steps_far_above_the_signal_do_not_spoil_the_eye(self):
        def cable(f):
            return dict.fromkeys([(2, 1), (4, 3)], delayed(f, 2e-9, -1))

        def height(grid):
            name = self.write("cable.s4p", touchstone(4, cable, grid))
            result = self.json("eye", name, "--rate", "2.5Gbps", code=0)
            return result["lanes"][0]["eye"]["worst_height_v"]

        self.assertAlmostEqual(height([*GRID, 7e9, 8e9, 9e9]), height(GRID), delta=1e-3)

    def test_a_padded_first_row_does_not_reach_the_eye(self):
        def height(first):
            text = touchstone(
                4, lambda f: pair(first if f == GRID[2] else f), GRID[2::2]
            )
            result = self.json("eye", self.write("pad.s4p", text), "--rate", "2.5Gbps")
            return result["lanes"][0]["eye"]["worst_height_v"]

        self.assertAlmostEqual(height(400e6), height(GRID[2]), delta=0.003)

    def test_a_slow_link_does_not_make_a_smooth_file_coarse(self):
        name = self.pair(grid=GRID[::4])
        result = self.json("eye", name, "--rate", "80Mbps", "--set", "tx.rise=1UI")
        self.assertNotEqual(result["verdict"], "incomplete")
        self.assertNotIn("coarse", " ".join(result["warnings"]))

    def test_no_segment_is_blamed_for_an_eye_that_the_ends_close(self):
        words = [self.pair(loss=-0.1), "--rate", "2.5Gbps", "--set", "tx.dj=0.6UI"]
        row = self.json("eye", *words, code=1)["checks"][0]
        self.assertNotIn("segment", row)
        self.assertIn("ends", row["note"])

    def test_a_slim_margin_on_coarse_echoes_is_no_pass(self):
        def slow(f):
            thru = delayed(f, 3e-9, -4)
            return {
                (2, 1): thru,
                (4, 3): thru,
                (1, 1): 0.235,
                (2, 2): 0.235,
                (4, 4): 0.235,
                (3, 3): 0.235,
            }

        for every, status in [(1, "pass"), (4, "incomplete")]:
            name = self.write("slow.s4p", touchstone(4, slow, GRID[::every]))
            self.assertEqual(
                self.checks(name, *AGILEX)["return-loss"]["status"], status
            )

    def test_a_capacitor_or_an_unmeasured_end_draws_a_warning(self):
        def coupled(f):
            series = 1 / (2j * math.pi * f * 1e-9)
            echo = series / (series + 100)
            return {
                (2, 1): (1 - echo) * delayed(f, 0.3e-9),
                (1, 1): echo,
                (2, 2): echo * delayed(f, 0.6e-9),
            }

        for name, word in [
            (self.write("coupled.s2p", touchstone(2, coupled, GRID[1:])), "capacitor"),
            (self.pair("half.s4p", far=0), "both ends"),
        ]:
            self.assertIn(
                word, self.lanecheck("check", name, *AGILEX, "--no-eye").stderr
            )
        self.assertEqual(self.lanecheck("info", self.pair(grid=GRID[1:])).stderr, "")

    def test_the_dphy_loss_limit_follows_the_reference_channels(self):
        name = self.pair()
        for rate, limit in [("2.5Gbps", -6.8), ("10Gbps", -12.5)]:
            row = self.checks(name, "--rate", rate)["insertion-loss"]
            self.assertAlmostEqual(row["limit"], limit, 6)

    def test_the_loss_class_takes_both_frequencies(self):
        for loss, name in [("4dB", "standard"), ("6dB", "long"), ("7dB", "beyond")]:
            cable = f"cable:length=1m,loss={loss}@1.25GHz+12dB@5GHz"
            self.assertEqual(
                self.json("check", cable, *AGILEX, "--no-eye")["loss_class"], name
            )

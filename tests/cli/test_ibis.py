"""Chips from IBIS files, as a user names them."""

import gzip
import itertools
import resource
import shutil

from program import EXAMPLES, ProgramCase

CHIPS = EXAMPLES / "chips.ibs"
LINK = ("check", EXAMPLES / "cables" / "flex.s4p", "--rate", "2.5Gbps", "--no-fixes")
BOTH = {"tx.ibis": CHIPS, "tx.pin": "A1", "rx.ibis": CHIPS, "rx.pin": "RX_N"}


def sets(keys):
    return [word for key, value in keys.items() for word in ("--set", f"{key}={value}")]


def row(result, name="eye"):
    return next(check for check in result["checks"] if check["id"] == name)


class Ibis(ProgramCase):
    def check(self, keys, *flags):
        return self.json(*LINK, *sets(keys), *flags)

    def by_hand(self, tx_corner=None, rx_corner=None):
        """The keys that `info` gives for the example's two ends."""
        tx = self.json("info", f"{CHIPS}:pin=A1")["buffer"]
        rx = self.json("info", f"{CHIPS}:model=HS_RX")["buffer"]
        tx, rx = tx.get(tx_corner, tx), rx.get(rx_corner, rx)
        keys = {
            "tx.swing": f"{tx['swing_v']}V",
            "tx.z": tx["z_ohm"],
            "tx.rise": f"{tx['rise_s']}s",
            "rx.z": rx["termination_ohm"],
        }
        for name, end in (("tx", tx), ("rx", rx)):
            keys[f"{name}.c"] = f"{end['c_comp_f'] * 1e12}pF"
            keys[f"{name}.package_r"] = end["package"]["r_ohm"]
            keys[f"{name}.package_l"] = f"{end['package']['l_h'] * 1e9}nH"
            keys[f"{name}.package_c"] = f"{end['package']['c_f'] * 1e12}pF"
        return keys

    def test_info_lists_the_pins_and_models(self):
        listed = self.json("info", CHIPS)
        pairs = [
            (p["pin"], p["inverting_pin"], p["model"])
            for p in listed["differential_pins"]
        ]
        self.assertEqual(pairs, [("A1", "A2", "HS_TX"), ("B1", "B2", "HS_RX")])
        self.assertEqual(
            [m["type"] for m in listed["models"]], ["Output", "Input", "Series"]
        )
        self.assertRegex(self.lanecheck("info", CHIPS).stdout, r"B1 +B2 +RX_P +HS_RX")
        self.assertRegex(
            self.lanecheck("info", f"{CHIPS}:pin=B2").stdout,
            r"termination +100 ohm +85 ohm +120 ohm",
        )

    def test_the_chips_set_the_ends_and_leave_the_masks_alone(self):
        plain, chips = self.check({}), self.check(BOTH)
        self.assertAlmostEqual(
            row(chips)["value"], row(self.check(self.by_hand()))["value"], 3
        )
        self.assertNotEqual(chips["lanes"][0]["eye"], plain["lanes"][0]["eye"])
        self.assertNotIn("HS_", row(chips).get("caveat", ""))
        self.assertEqual(row(chips, "insertion-loss"), row(plain, "insertion-loss"))
        heavy = self.check({**BOTH, "rx.package_l": "30nH", "rx.package_c": "6pF"})
        self.assertLess(row(heavy)["value"], 0.9 * row(chips)["value"])

    def test_the_package_slows_low_power_too(self):
        def settling(keys):
            checks = self.check({**keys, "mode": "lp"})["checks"]
            return next(check["value"] for check in checks if "settl" in check["id"])

        self.assertGreater(
            settling({**BOTH, "rx.package_c": "30pF"}), settling(BOTH) + 3e-9
        )

    def test_a_key_set_by_hand_wins(self):
        used = self.check({"tx.swing": "150mV", **BOTH, "rx.c": "3pF"})["settings"]
        self.assertEqual(
            (used["tx.swing"], used["rx.c"], used["tx.c"]), ("150mV", "3pF", "2pF")
        )

    def test_worst_is_the_worst_pairing_of_min_and_max(self):
        ratios = [
            row(self.check(self.by_hand(*corners), "--corner", "worst"))["value"]
            for corners in itertools.product(("min", "max"), repeat=2)
        ]
        worst = self.check(BOTH, "--corner", "worst")
        self.assertAlmostEqual(row(worst)["value"], min(ratios), 3)
        self.assertGreater(max(ratios), min(ratios) + 0.01)
        self.assertIn("at min", " ".join(worst["remarks"]))

    def test_all_corners_share_one_equaliser(self):
        keys = {
            **BOTH,
            "rate": "4.5Gbps",
            "rx.ctle": "auto",
            "corner": "worst",
            "checks": "eye",
        }
        link = ("check", EXAMPLES / "cables" / "flex.s4p", "--no-fixes")
        searched = self.json(*link, *sets(keys))
        chosen = {
            key: searched["settings"][key] for key in ("rx.ctle", "tx.deemphasis")
        }
        fixed = self.json(*link, *sets({**keys, **chosen}))
        self.assertAlmostEqual(row(fixed)["value"], row(searched)["value"], 6)

    def test_what_is_assumed_is_a_caveat_until_it_is_set(self):
        self.write(
            "open.ibs", CHIPS.read_text().replace("100     85      120", "1M NA NA")
        )
        keys = {"rx.ibis": "open.ibs"}
        self.assertIn("no termination, so rx.z=100ohm", row(self.check(keys))["caveat"])
        self.assertNotIn(
            "HS_RX", row(self.check({**keys, "rx.z": 90})).get("caveat", "")
        )
        self.write(
            "fast.ibs", CHIPS.read_text().replace("2.0pF   1.8pF", "9.0pF   1.8pF")
        )
        self.assertIn(
            "off its waveforms", row(self.check({"tx.ibis": "fast.ibs"}))["caveat"]
        )

    def test_the_file_is_an_input_beside_its_channel_file(self):
        self.write(
            "link/link.yaml",
            "rate: 1Gbps\ntx: {ibis: part.ibs.gz, pin: A2}\nsegments: [flex.s4p]\n",
        )
        shutil.copy(EXAMPLES / "cables" / "flex.s4p", self.folder / "link")
        (self.folder / "link" / "part.ibs.gz").write_bytes(
            gzip.compress(CHIPS.read_bytes())
        )
        inputs = self.json("check", "link/link.yaml")["inputs"]
        sums = [
            entry["xxh128"] for entry in inputs if entry["file"] == "link/part.ibs.gz"
        ]
        self.assertEqual(sums, [self.json("info", "link/part.ibs.gz")["xxh128"]])

    def test_mistakes_say_what_would_do(self):
        self.assert_refused([*LINK, *sets({"tx.pin": "A1"})], "add tx.ibis=")
        self.assert_refused(
            [*LINK, *sets({**BOTH, "tx.pin": "B1"})], "not a driver", "HS_TX"
        )
        self.assert_refused([*LINK, *sets({"tx.ibis": "none.ibs"})], "none.ibs")
        self.assert_refused(["check", CHIPS, "--rate", "1Gbps"], "tx.ibis=FILE")
        self.assert_refused(["info", f"{CHIPS}:model=HS_XT"], "did you mean")

    def test_memory_does_not_grow_with_the_file(self):
        def peak_kb(name):
            self.assertIn("buffer", self.json("info", f"{name}:model=HS_TX"))
            return resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss

        head, rest = CHIPS.read_text().split("[Model] ", 1)
        table = (
            "Model_type Output\n[Pullup]\n"
            + "-3.30000 -1.234567mA -1.234567mA NA\n" * 2000
        )
        with (self.folder / "large.ibs").open("w") as file:
            file.write(head)
            file.writelines(f"[Model] OTHER{index}\n{table}" for index in range(900))
            file.write(f"[Model] {rest}")
        small = peak_kb(CHIPS)
        self.assertLess(peak_kb("large.ibs"), small + 8000)

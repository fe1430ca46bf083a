"""A KiCad board through each command."""

import csv
import gzip
import json
import sys

from program import EXAMPLES, TOP, ProgramCase

sys.path.insert(0, str(TOP / "scripts"))
import synthetic_board as synthetic

CAMERA = f"{EXAMPLES}/camera.kicad_pcb:from=U1"
RATE = ("--rate", "2.5Gbps")
QUALCOMM = (*RATE, "--profile", "qualcomm-csi")


def flat(names=("CSI_D0", "CSI_CLK"), pitch=3.0, board=None, ends=("U1", "J1"), y=0.0):
    """Pairs of 40 mm on the top layer, with no plane yet."""
    board = board or synthetic.Board()
    for index, name in enumerate(names):
        for side, net in enumerate((f"{name}_P", f"{name}_N")):
            at = (y + index * pitch + side * synthetic.PITCH) * 1j
            board.wire(net, [at, 40 + at], ends)
    return board


def grounded(board):
    board.plane("In1.Cu", -5 - 5j, 45 + 40j)
    return board


class Boards(ProgramCase):
    def save(self, board, keys="from=U1", name="b"):
        return self.write(f"{name}.kicad_pcb", board.text()) + (
            f":{keys}" if keys else ""
        )

    def result(self, *words, code=None):
        return self.json("check", *words, "--no-eye", code=code)

    def test_the_example_is_the_scripts(self):
        self.assertEqual(
            (EXAMPLES / "camera.kicad_pcb").read_text(), synthetic.example().text()
        )

    def test_info_lists_each_wire(self):
        text = synthetic.example().text().replace("\n", "\r\n")
        (self.folder / "c.kicad_pcb.gz").write_bytes(gzip.compress(text.encode()))
        wires = self.json("info", "c.kicad_pcb.gz:from=J1")["links"][0]["wires"]
        self.assertEqual([wire["clock"] for wire in wires], [False] * 4 + [True] * 2)
        self.assertEqual(
            [wires[4][key] for key in ("from", "to", "vias", "nets")],
            ["J1:3", "U1:3", 1, ["CSI_CLK_P"]],
        )
        self.assertAlmostEqual(wires[0]["length_m"] - wires[1]["length_m"], 1.3e-3, 8)
        self.assertRegex(
            self.lanecheck("info", CAMERA).stdout, r"3 clock +CSI_CLK_P +U1:3 +J1:3"
        )

    def test_skew_is_placed_and_its_fix_passes(self):
        result = self.result(CAMERA, *QUALCOMM, code=1)
        self.assertEqual(
            [lane["clock"] for lane in result["lanes"]], [False, False, True]
        )
        (finding,) = result["findings"]
        self.assertEqual(
            [finding[key] for key in ("check", "net", "layer")],
            ["skew-intra-lane", "CSI_D0_N", "F.Cu"],
        )
        self.assertAlmostEqual(finding["x_m"], 13.5e-3, delta=0.7e-3)
        fix = result["fixes"][0]
        self.assertIn("lengthen CSI_D0_N by 1.3 mm", fix["change"])
        mended = self.result(CAMERA, *QUALCOMM, *fix["flags"].split(), code=0)
        self.assertLess(mended["lanes"][0]["intra_skew_s"], 0.6e-12)

    def test_a_split_fails_with_its_place_in_any_profile(self):
        board = flat()
        board.plane("In1.Cu", -5 - 5j, 20 + 9j)
        board.plane("In1.Cu", 20.2 - 5j, 45 + 9j, net="+3V3")
        for profile in ("dphy", "agilex3"):
            result = self.result(self.save(board), *RATE, "--profile", profile, code=1)
            found = [
                each
                for each in result["findings"]
                if each["check"] == "reference-plane"
            ]
            self.assertEqual([each["net"] for each in found], ["CSI_D0_P", "CSI_CLK_P"])
            self.assertAlmostEqual(found[1]["x_m"], 20.1e-3, delta=0.1e-3)
            self.assertAlmostEqual(found[1]["y_m"], 3e-3, 8)
            self.assertIn("from GND to +3V3 on In1.Cu", found[1]["text"])
        self.result(self.save(board), *RATE, "--waive", "reference-plane", code=0)
        self.assertNotIn("reference-plane", self.checks("trace", *RATE))

    def test_a_guessed_stackup_decides_nothing(self):
        board = grounded(flat())
        board.stackup = ""
        rows = self.checks(self.save(board), *QUALCOMM, code=3)
        for name in ("insertion-loss", "impedance-differential"):
            self.assertEqual(rows[name]["status"], "incomplete")
            self.assertIn("stackup=", rows[name]["note"])
        for name in (
            "trace-length",
            "skew-intra-lane",
            "skew-inter-lane",
            "reference-plane",
        ):
            self.assertEqual(rows[name]["status"], "pass")
        self.assertNotIn("impedance", self.json("info", self.save(board)))
        given = self.checks(self.save(board, "stackup=jlc04161h-3313"), *RATE, code=0)
        self.assertFalse(given["return-loss"].get("caveat"))
        self.assert_refused(
            ["info", self.save(board, "stackup=fr4-2")], "2 copper layers", "has 4"
        )

    def test_kicads_default_stackup_is_a_caveat_that_a_written_file_keeps(self):
        board = grounded(flat())
        for old, new in (
            ("0.0152", "0.035"),
            ("4.1)", "4.5)"),
            ("4.6)", "4.5)"),
            ("0.0168", "0.02"),
        ):
            board.stackup = board.stackup.replace(old, new)
        rows = self.checks(self.save(board), *RATE, code=0)
        for name in ("insertion-loss", "return-loss"):
            self.assertEqual(rows[name]["caveat"].count("KiCad's default"), 1)
        self.lanecheck(
            "cascade",
            self.save(board),
            "--band",
            "0Hz:6GHz:50MHz",
            "-o",
            "b.s8p",
            code=0,
        )
        self.assertTrue(self.checks("b.s8p", *RATE)["insertion-loss"]["caveat"])

    def test_the_layout_rules_see_the_route(self):
        board = grounded(flat(pitch=0.7))
        board.track("CLOCK_24M", [5 - 0.38j, 25 - 0.38j])
        board.track("SHORT_NEIGHBOUR", [5 + 1.25j, 7 + 1.25j])
        rows = self.checks(self.save(board), *QUALCOMM)
        for name, millimetres in (
            ("spacing-intra-lane", 0.18),
            ("spacing-inter-lane", 0.2),
            ("spacing-other-signals", 0.22),
            ("trace-length", 40),
        ):
            self.assertAlmostEqual(rows[name]["value"], millimetres * 1e-3, 7, name)
        self.write(
            "own.yaml",
            "format: 1\nname: own\nextends: dphy\nchecks:\n"
            "  - {id: vias, measure: via-count, most: 2, basis: assumed, source: test}\n",
        )
        vias = self.checks(
            CAMERA, "via", CAMERA, *RATE, "--profile", "own.yaml", code=1
        )["vias"]
        self.assertEqual((vias["status"], vias["value"]), ("fail", 3))

    def test_a_narrow_stretch_fails_on_impedance_where_it_is(self):
        board = synthetic.Board()
        for net, y in (("CSI_D0_P", 0), ("CSI_D0_N", 0.34j)):
            board.pad("U1", net, y)
            board.pad("J1", net, 44 + y)
            board.track(net, [y, 26 + y])
            board.track(net, [26 + y, 44 + y], width=0.08)
        result = self.result(
            self.save(grounded(board)), *QUALCOMM, "--no-fixes", code=1
        )
        row = next(
            row for row in result["checks"] if row["id"] == "impedance-differential"
        )
        narrow = "trace:width=0.08mm,spacing=0.26mm,height=0.0994mm,thickness=35um,mask=15um,dk=4.1"
        self.assertAlmostEqual(
            row["value"],
            self.json("info", narrow)["impedance"]["differential_ohm"],
            delta=0.6,
        )
        self.assertGreater(result["findings"][0]["x_m"], 30e-3)

    def test_several_links(self):
        board = grounded(
            flat(("DSI_D0", "DSI_CLK"), board=flat(), ends=("U1", "J2"), y=20)
        )
        name = self.save(board, "")
        self.assertEqual(
            [link["name"] for link in self.json("info", name)["links"]], ["CSI", "DSI"]
        )
        self.assert_refused(["check", name, *RATE], "CSI (", "DSI (", "link=CSI")
        self.write("no-link.kicad_pcb", flat(("HDMI_D0",)).text())
        self.assertEqual(self.json("info", "no-link.kicad_pcb", code=0)["links"], [])
        for entry in (name, "."):
            done = self.lanecheck(
                "batch", entry, *RATE, "--no-eye", "--out", "out", code=0
            )
            lines = (self.folder / "out/results.jsonl").read_text().splitlines()
            links = [
                json.loads(line)["segments"][0]["settings"]["link"] for line in lines
            ]
            self.assertEqual(links, ["CSI", "DSI"], done.stdout)

    def test_a_part_is_a_caveat_until_it_has_a_model(self):
        board = grounded(flat())
        for net, y in (("CSI_D0_P", 0), ("CSI_D0_N", 0.34j)):
            board.pad("D1", net, 20 + y, value="esd")
        self.assertIn(
            "D1 has no model",
            self.checks(self.save(board), *RATE)["return-loss"]["caveat"],
        )
        self.lanecheck(
            "cascade",
            "shunt:c=2pF",
            "--band",
            "0Hz:6GHz:50MHz",
            "-o",
            "esd.s4p",
            code=0,
        )
        rows = [
            self.checks(self.save(board, f"parts={part}"), *RATE, code=1)["return-loss"]
            for part in ("D*=shunt:c=2pF:lanes=1", "esd=esd.s4p:ports=1-3+2-4")
        ]
        result = self.result(
            self.save(board, "from=J1,parts=D1=shunt:c=2pF"), *RATE, "--no-fixes"
        )
        self.assertAlmostEqual(result["findings"][0]["x_m"], 20e-3, delta=0.1e-3)
        self.assertNotIn("D1", rows[0].get("caveat") or "")
        half = "trace:width=0.16mm,spacing=0.18mm,height=0.0994mm,thickness=35um,mask=15um,dk=4.1,length=20mm"
        modelled = self.checks(half, "shunt:c=2pF", half, *RATE)["return-loss"]
        self.assertAlmostEqual(rows[0]["value"], modelled["value"], delta=0.15)
        self.assertAlmostEqual(rows[0]["value"], rows[1]["value"], delta=0.05)
        self.assert_refused(
            ["cascade", self.save(board, "parts=D1=esd.s4p"), "-o", "esd.s4p"],
            "esd.s4p",
        )

    def test_an_export_and_a_sweep_agree_with_the_board(self):
        self.lanecheck(
            "cascade", CAMERA, "--band", "0Hz:6GHz:20MHz", "-o", "c.s12p", code=0
        )
        direct, written = (self.checks(each, *RATE) for each in (CAMERA, "c.s12p"))
        for name in ("insertion-loss", "return-loss", "mode-conversion"):
            self.assertAlmostEqual(
                direct[name]["value"], written[name]["value"], delta=0.1
            )
        words = (CAMERA, "trace:length=10mm", *RATE, "--no-eye")
        self.lanecheck(
            "sweep", *words, "--vary", "trace.length=10mm,20mm,30mm", "--out", "out"
        )
        last = json.loads(
            (self.folder / "out/results.jsonl").read_text().splitlines()[-1]
        )
        alone = self.result(CAMERA, "trace:length=30mm", *RATE)
        self.assertAlmostEqual(
            last["lanes"][0]["delay_s"], alone["lanes"][0]["delay_s"], 16
        )

    def test_the_manuals_channel_file(self):
        manual = (TOP / "docs/boards.md").read_text()
        self.write("hw/camera.yaml", manual.split("```yaml\n")[1].split("```")[0])
        self.write("hw/camera.kicad_pcb", synthetic.example().text())
        board, cable = self.result("hw/camera.yaml", "--no-fixes")["segments"]
        self.assertEqual((board["settings"]["from"], cable["lanes"]), ("U1", 3))

    def test_trios(self):
        board = synthetic.Board()
        for index, letter in enumerate("ABC"):
            board.wire(f"CSI_T0_{letter}", [0.4j * index, 40 + 0.4j * index])
        name = self.save(grounded(board))
        self.assertEqual(self.json("info", name)["ports"], 6)
        self.assert_refused(["check", name, *RATE], "--profile cphy")
        self.lanecheck("check", name, "--rate", "1.5Gsps", "--profile", "cphy", code=0)

    def test_an_unrouted_lane_can_be_left_out(self):
        board = grounded(flat())
        for part, x in (("U1", 0), ("J1", 40)):
            board.pad(part, "CSI_D1_P", x + 9j)
            board.pad(part, "CSI_D1_N", x + 10j)
        self.assertIn(
            "not routed", self.lanecheck("info", self.save(board), code=0).stdout
        )
        self.assert_refused(
            ["check", self.save(board), *RATE], "CSI_D1_P is not routed", "lanes="
        )
        result = self.result(self.save(board, "lanes=1+3"), *RATE, code=0)
        self.assertEqual([lane["clock"] for lane in result["lanes"]], [False, True])

    def test_the_report_draws_the_route_and_the_finding(self):
        self.lanecheck(
            "check", CAMERA, *QUALCOMM, "--no-eye", "--no-fixes", "--out", "out", code=1
        )
        with (self.folder / "out/board.csv").open() as file:
            rows = [row for row in csv.reader(file) if len(row) == 4][1:]
        drawn = {(float(x), float(y), float(value), name) for x, y, value, name in rows}
        self.assertIn((45, 17.65, 4, "3 CSI_CLK_P"), drawn)
        self.assertIn((24, 15.35, 1, "via"), drawn)
        self.assertIn((4.5, 9.5, 1, "outline"), drawn)
        self.assertEqual(
            [round(y, 2) for _, y, _, name in drawn if name == "finding"], [15.17]
        )
        self.assertIn("Layout of CSI", (self.folder / "out/board.svg").read_text())
        with (self.folder / "out/board-impedance.csv").open() as file:
            ohms = sorted(
                float(row[1]) for row in list(csv.reader(file))[1:] if len(row) == 3
            )
        typical = self.json("info", CAMERA)["impedance"]["differential_ohm"]
        self.assertAlmostEqual(ohms[len(ohms) // 2], typical, delta=1.5)

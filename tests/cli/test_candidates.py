"""How a study's candidates are named, set and ranked."""

import json

from studies import QUICK, StudyCase


class Lists(StudyCase):
    def test_quotes_and_comments_are_no_part_of_an_entry(self):
        self.cables(**{"a b": 1, "c#1": 1, "d #2": 1, "it's": 1})
        lines = [
            '"cables/a b.s4p"',
            "'cables/d #2.s4p'  # quoted",
            "cables/c#1.s4p\t# the vendor's",
            "  # nothing",
            "cables/d #2.s4p",
            "cables\\it's.s4p",
        ]
        self.write("list.txt", "\r\n".join(lines))
        names = self.names("batch", "--list=list.txt", *QUICK, code=0)
        self.assertEqual(names, ["a b", "d #2", "c#1", "d #2", "it's"])

    def test_a_broken_quote_is_refused_with_its_line(self):
        for line, cause in (('"a.s4p', "not closed"), ('"a" "b"', "text follows")):
            self.write("list.txt", f"trace\n{line}\n")
            self.assert_refused(
                ["batch", "--list=list.txt", *QUICK], "list.txt:2", cause
            )

    def test_a_channel_file_may_part_folders_by_backslashes(self):
        self.cables("links/parts", flex=1)
        self.write("links/a.yaml", "segments:\n  - file: parts\\flex.s4p\n")
        self.assertEqual(self.names("batch", "links", *QUICK, code=0), ["a"])


class Comparison(StudyCase):
    def test_a_key_of_the_slot_needs_no_lone_slot(self):
        cables = [f"cable:length=1m,loss={db}dB/m@1.25GHz" for db in (10, 20)]
        words = ["compare", "--with", *cables, *QUICK, "--set", "_.length=100mm"]
        losses = [each["lanes"][0]["nyquist_loss_db"] for each in self.results(*words)]
        self.assertEqual([round(loss, 1) for loss in losses], [-1, -2])

    def test_a_limit_that_was_missed_and_became_advice_improves_no_rank(self):
        def line(number, name, loss_db, **row):
            study = {"kind": "compare", "id": "x", "channel": number, "channels": 2}
            return {
                "schema": 1,
                "name": name,
                "verdict": "pass",
                "checks": [{"id": "x", "profile": "p", "lacks_data": True, **row}],
                "lanes": [{"nyquist_loss_db": loss_db}],
                "study": study,
            }

        missed = line(1, "missed", -3, status="advice", advisory=True)
        met = line(2, "met", -2, status="pass")
        self.write("in.jsonl", f"{json.dumps(missed)}\n{json.dumps(met)}\n")
        self.assertEqual(self.names("merge", "in.jsonl"), ["met", "missed"])

    def test_the_shared_connectors_caveats_put_no_failure_above_a_pass(self):
        names = ("rpi-15pin", "ffc-05-shielded", "fpc-solid", "coax-40")
        link = ["--set=link_frequency=456MHz", "--set=clock=3", "--profile=agilex3"]
        cables = [f"{name}:length=500mm" for name in names]
        words = ["compare", "connector:lanes=3", "_", "connector", *link, "--no-eye"]
        verdicts = [each["verdict"] for each in self.results(*words, "--with", *cables)]
        self.assertEqual(set(verdicts), {"pass", "fail"})
        self.assertEqual(verdicts, sorted(verdicts, reverse=True))

    def test_coax_beats_a_hatched_flex_between_connectors(self):
        words = ["compare", "connector", "_", "connector", "--rate=1.5Gbps", "--no-eye"]
        order = self.names(*words, "--with", "catalogue:length=500mm")
        self.assertLess(order.index("coax-36"), order.index("fpc-hatched"))

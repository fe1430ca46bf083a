"""The report's page in a browser, and names that must stay text in every output."""

import csv
import datetime
import html
import io
import json
import os
import re
import shutil
import subprocess
import time
import unittest
from xml.etree import ElementTree

from program import EXAMPLES, TOP
from studies import FLEX, QUICK, StudyCase, write_cable

BROWSERS = "chromium", "chromium-browser", "chromium-headless-shell"
CHROMIUM = next(filter(None, map(shutil.which, BROWSERS)), None)
GNUPLOT = shutil.which("gnuplot")
HOSTILE = [
    "a\"b';system('touch x')",
    "`touch x`",
    "=1+1",
    "<script>document.title='run'<",
    "<img src=x onerror=document.title='run'>",
    "flex_v2^µ",
    "two\nlines\033[31m",
    "{{script}} %s%n",
    "a..",
]

# Added to a copy of the page: clicks the heading "loss" twice, and leaves what it saw in the page.
PROBE = """<script>
addEventListener("load", () => {
  const table = document.querySelector("table.sortable");
  const names = () => Array.from(table.tBodies[0].rows, (row) => row.cells[1].firstChild.data);
  const loss = Array.from(table.querySelectorAll("button")).find((b) => b.textContent == "loss");
  const orders = [names()];
  for (let i = 0; loss && i < 2; i++) { loss.click(); orders.push(names()); }
  const margins = Array.from(document.querySelectorAll("th")).filter(
    (cell) => ["margin", "change"].includes(cell.textContent));
  const top = document.documentElement;
  document.body.textContent = JSON.stringify({
    title: document.title, first: document.querySelector("h1").textContent, orders,
    hidden: margins.filter((cell) => cell.getBoundingClientRect().right > innerWidth).length,
    margins: margins.length,
    scripts: document.scripts.length, overflows: top.scrollWidth > top.clientWidth,
    images: Array.from(document.images, (image) => image.naturalWidth > 0),
    fetched: performance.getEntriesByType("resource").length});
});
</script>"""


class PageCase(StudyCase):
    def hostile_report(self, command):
        for loss, name in enumerate(HOSTILE):
            write_cable(self.folder / "in" / f"{name}.s4p", 1 + loss / 10)
        return self.lanecheck(*command, "in", *QUICK, "--out", "out", code=0)


class Outputs(PageCase):
    def test_hostile_names_stay_text(self):
        done = self.hostile_report(["compare", "--with"])
        self.assertNotIn("\033", done.stdout + done.stderr)
        self.assertEqual(sorted(os.listdir(self.folder)), ["in", "out"])
        files = self.files("out")
        for name in files:
            self.assertRegex(name, r"^[\w/.-]+$")
            if name.endswith((".svg", ".xml")):
                ElementTree.fromstring(files[name])
        lines = files["results.jsonl"].splitlines()
        self.assertEqual([json.loads(line)["name"] for line in lines], HOSTILE)
        rows = list(csv.reader(io.StringIO(files["results.csv"].decode())))
        self.assertEqual({len(row) for row in rows}, {len(rows[0])})
        self.assertEqual([row[0] for row in rows[1:4]], [*HOSTILE[:2], "'=1+1"])
        if GNUPLOT:
            picture = ElementTree.fromstring(files["overlay-insertion-loss.svg"])
            for name in HOSTILE[0], HOSTILE[1], HOSTILE[5]:
                self.assertIn(name, "".join(picture.itertext()))

    def test_a_name_cannot_lead_out_of_the_folder(self):
        name = "--set=name=../../../escaped"
        self.lanecheck("batch", FLEX, *QUICK, name, "--out", "a/b/out", code=0)
        self.assertEqual(len(self.files(".")), len(self.files("a/b/out")))

    def test_check_and_eye_say_where_all_comes_from(self):
        self.cables(a=8)
        for command in "check", "eye":
            words = [command, "cables/a.s4p", "--rate=2.5Gbps", "--out", command]
            result = self.results(*words)[0]
            files = self.files(command)
            self.assertEqual(json.loads(files["results.jsonl"]), result)
            page = html.unescape(files["report.html"].decode())
            for check in result["checks"]:
                self.assertIn(f"{check['basis']}: {check['source']}", page)
            self.assertIn(result["inputs"][0]["xxh128"], page)
            self.assertIn(f"lanecheck {result['version']}", page)
            self.assertIn("<span>tx.swing</span>", page)

    def test_without_gnuplot_the_page_says_so(self):
        bare = {**os.environ, "PATH": str(self.folder)}
        for command in "batch", "check":
            done = self.lanecheck(command, FLEX, *QUICK, "--out=out", code=0, env=bare)
            self.assertIn("gnuplot", done.stderr)
            self.assertIn(b"No plots", self.files("out")["report.html"])


class FirstPage(PageCase):
    def page(self, *words, **options):
        self.lanecheck(*words, "--out=out", **options)
        return self.files("out")["report.html"].decode()

    def front(self, *words, **options):
        """Its text, with each image as its description."""
        page = self.page(*words, **options).partition('"front">')[2].partition("<h2")[0]
        page = re.sub(r'<img alt="([^"]*)"[^>]*>', r"[\1]", page)
        return " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())

    def test_the_date_is_today_s_or_that_of_source_date_epoch(self):
        def date(epoch):
            env = {"PATH": "", "SOURCE_DATE_EPOCH": str(epoch), "TZ": "EAST-14"}
            page = self.page("check", FLEX, *QUICK, env=env)
            return re.search("<time>(.*)</time>", page).group(1)

        def day(moment):
            return (
                datetime.datetime.fromtimestamp(moment, datetime.UTC).date().isoformat()
            )

        for epoch in 0, 951868799, 951868800, 1735689599, 4107542400:
            self.assertEqual(date(epoch), day(epoch))
        before, today, after = day(time.time()), date(""), day(time.time())
        self.assertIn(today, (before, after))
        for bad in "-1", "soon", "9" * 30:
            self.assertIn("SOURCE_DATE_EPOCH is not", date(bad))

    def test_both_verdicts_the_link_and_the_two_plots(self):
        cables = [
            f"cable:name={name},length={mm}mm,loss={db}dB@1.25GHz"
            for name, mm, db in (("near", 50, 1.75), ("far", 300, 5.25))
        ]
        text = self.front("check", *cables, "--rate=2.5Gbps", "--deemphasis=3.5dB")
        self.assertIn("The signal gets through, but the limits are not met.", text)
        self.assertRegex(
            text,
            "TX near cable, 50 mm -1.75 dB, 25% far cable, 300 mm -5.25 dB, 75% RX",
        )
        self.assertIn("The whole link has -7.00 dB.", text)
        if GNUPLOT:
            self.assertEqual(re.findall(r"\[(\w+)", text), ["Insertion", "Eye"])

    def test_a_de_embedded_segment_has_no_share_of_the_loss(self):
        self.cables(all=3, jig=1)
        text = self.front(
            "check", "cables/all.s4p", "cables/jig.s4p:deembed=yes", *QUICK
        )
        self.assertIn("all -3.00 dB, 100% jig +1.00 dB RX", text)

    def test_a_comparison_s_headline_names_the_best(self):
        self.cables(bad=9, good=2, worse=12)
        words = ["compare", *QUICK, "--with", "cables/worse.s4p", "cables/bad.s4p"]
        text = self.front(*words, "cables/good.s4p")
        self.assertRegex(text, "^PASS good is the best candidate .*2 failed, 1 passed")
        self.assertRegex(
            self.front(*words), "^FAIL no candidate passes; bad ranks first"
        )

    def test_the_headline_does_not_hide_a_waived_limit(self):
        link = ["cable:length=100mm,loss=1dB@1GHz,z=60ohm", "--rate", "1.5Gbps"]
        self.assertIn(
            "The signal gets through, and the limits are met, apart from 1 waived.",
            self.front("check", *link, "--waive", "return-loss", env={"PATH": ""}),
        )

    def test_a_regression_heads_the_page(self):
        gate = ["--baseline=before", "--max-regression=0.5dB"]
        bare = {"env": {"PATH": ""}}
        for command, headline in [
            (["check"], "^FAIL .*limits are met. It has regressed"),
            (["compare", "--with"], "^FAIL 1 candidate.*1 regressed"),
        ]:
            words = [*command, "cables/a.s4p", *QUICK]
            self.cables(a=1)
            self.lanecheck(*words, "--out=before", **bare)
            self.cables(a=2)
            self.assertRegex(self.front(*words, *gate, **bare), headline)

    def test_each_check_links_to_what_it_protects(self):
        self.write(
            "own.yaml",
            "format: 1\nname: own\nsignalling: dphy\nrates: [1Mbps, 3Gbps]\nchecks:\n"
            "  - {id: eye, term: Sdd22, at: 1GHz, most: -9dB}\n"
            "  - {id: mine, measure: flight-time, most: 3ns}\n",
        )
        profiles = [path.stem for path in (TOP / "data/profiles").glob("*.yaml")]
        for name in [*profiles, "own.yaml"]:
            rate = "--rate=1Gsps" if "cphy" in name else "--rate=1Gbps"
            words = ["check", "trace", rate, f"--profile={name}", "--no-fixes"]
            page = self.page(*words, env={"PATH": ""})
            rows = re.findall(r'id="(check-\d+)">([^<]*).*?"prose">([^<]*)', page)
            purposes = {(anchor, check): text for anchor, check, text in rows}
            links = set(re.findall(r'href="#(check-\d+)">([^<]*)', page))
            self.assertEqual(links, set(purposes))
            self.assertNotIn("", purposes.values(), name)
        self.assertIn("reflects", purposes["check-1", "eye"])
        self.assertIn("low-power timing", purposes["check-2", "mine"])

    def test_a_board_s_findings_are_listed_by_their_marks(self):
        board = f"{EXAMPLES}/camera.kicad_pcb:from=U1"
        words = [board, "--rate=2.5Gbps", "--profile=qualcomm-csi", "--no-eye"]
        page = self.page("check", *words, "--no-fixes", env={"PATH": ""})
        first = json.loads(self.files("out")["results.jsonl"])["findings"][0]
        place = f"{1e3 * first['x_m']:.2f}, {1e3 * first['y_m']:.2f}"
        self.assertRegex(
            page, f">1</td>.*>{first['check']}</a>.*>{first['net']}<.*>{place}<"
        )
        self.assertIn("board.gp", self.files("out"))

    def test_the_page_says_that_lanecheck_wrote_it(self):
        page = self.page("check", FLEX, *QUICK, env={"PATH": ""})
        self.assertIn('<meta name="generator" content="lanecheck">', page[:512])
        self.assertIn("<footer>lanecheck ", page)


@unittest.skipUnless(CHROMIUM and GNUPLOT, "the page's tests need Chromium and gnuplot")
class Browser(PageCase):
    def browse(self, page, *flags):
        """The copy is alone in its folder, so whatever it shows is in it."""
        copy = self.folder / "copy.html"
        copy.write_text(page, encoding="utf-8")
        flags += ("--headless", "--no-sandbox", "--disable-gpu")
        flags += (
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            f"--user-data-dir={self.folder}/browser",
        )
        return subprocess.run(
            [CHROMIUM, *flags, copy.as_uri()],
            capture_output=True,
            encoding="utf-8",
            check=True,
        ).stdout

    def look(self, width):
        page = self.files("out")["report.html"].decode()
        page = page.replace("</body>", PROBE + "</body>")
        dom = self.browse(page, "--dump-dom", f"--window-size={width},900")
        seen = re.search(r"<body>(.*)</body>", dom, re.DOTALL).group(1)
        return json.loads(html.unescape(seen))

    def test_margins_stay_in_view_at_500_pixels(self):
        name = "a_channel_with_a_long_name_that_has_no_space_in_it"
        words = ["batch", "cables", "--rate=2.5Gbps"]
        self.cables(**{name: 2})
        self.lanecheck(*words, "--out=before")
        self.cables(**{name: 9})
        self.lanecheck(*words, "--baseline=before", "--out=out")
        seen = self.look(500)
        self.assertEqual((seen["margins"], seen["hidden"]), (3, 0))
        self.assertFalse(seen["overflows"])

    def test_a_crowded_first_page_prints_on_one_sheet(self):
        link = [f"trace:name=t{n},lanes=2,width=0.5mm" for n in range(8)]
        cable = "cable:length=1m,loss=9dB@1.25GHz"
        words = ["--rate=2.5Gbps", "--profile=agilex3", "--no-fixes", "--out=out"]
        self.lanecheck("check", *link, cable, *words, code=1)
        page = self.files("out")["report.html"].decode()
        self.assertIn(" more</a>", page)
        front = page.partition("<h2")[0]
        self.assertEqual(front.count("<img"), 2)
        self.browse(front, f"--print-to-pdf={self.folder}/front.pdf")
        pdf = (self.folder / "front.pdf").read_bytes()
        self.assertEqual(len(re.findall(rb"/Type /Page\b", pdf)), 1)
        self.assertIn(b"/Subtype /Image", pdf)  # the eye's density

    def test_the_verdict_is_first_and_the_table_sorts(self):
        self.cables(a=2, b=12, c=9.5)
        self.lanecheck("batch", "cables", "z.s4p", *QUICK, "--out", "out", code=2)
        seen = self.look(1300)
        self.assertRegex(seen["first"], "^ERROR .*2 failed, 1 passed")
        self.assertEqual(seen["orders"], [list("zbca"), list("bcaz"), list("acbz")])
        self.assertEqual(set(seen["images"]), {True})
        self.assertEqual((seen["fetched"], seen["overflows"]), (0, False))

    def test_hostile_names_run_nothing_in_a_narrow_window(self):
        self.hostile_report(["batch"])
        seen = self.look(500)
        self.assertRegex(seen["title"], "^PASS")
        self.assertEqual((seen["scripts"], seen["overflows"]), (2, False))
        self.assertLessEqual(set(HOSTILE[:6]), set(seen["orders"][0]))

"""The manual's commands run, its links lead somewhere, and what it quotes is what is printed."""

import re
import shlex
from glob import glob

from program import EXAMPLES, TOP, ProgramCase

MANUAL = sorted((TOP / "docs").glob("*.md"))
PAGES = [TOP / "README.md", EXAMPLES / "README.md", *MANUAL]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE
    )


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text().lower(), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]


def commands(script):
    lines = script.replace("\\\n", " ").splitlines()
    return [
        shlex.split(line, comments=True)[1:]
        for line in lines
        if line.startswith("lanecheck ")
    ]


class Docs(ProgramCase):
    def setUp(self):
        super().setUp()
        (self.folder / "data").symlink_to(TOP / "data")

    def run_as_a_shell_would(self, words):
        target = None
        if ">" in words:
            words, target = words[:-2], words[-1]
        found = [
            sorted(glob(word, root_dir=self.folder)) if "*" in word else []
            for word in words
        ]
        expanded = [
            name
            for word, names in zip(words, found, strict=True)
            for name in names or [word]
        ]
        done = self.lanecheck(*expanded)
        if target:
            self.write(target, done.stdout)

    def test_every_command_runs(self):
        listed = {
            tuple(words): page.name
            for page in PAGES
            for words in commands("".join(blocks(page, "sh")))
        }
        self.assertGreater(len(listed), 30)
        for words, name in listed.items():
            with self.subTest(page=name, command=" ".join(words)):
                self.run_as_a_shell_would(words)

    def test_every_link_leads_to_a_file_and_its_heading(self):
        link = re.compile(r"\]\((?!https?:)([^)#]*)#?([^)]*)")
        for page in PAGES:
            for name, anchor in link.findall(page.read_text()):
                target = page.parent / (name or page.name)
                self.assertTrue(target.exists(), f"{page.name}: {name}")
                if anchor:
                    self.assertIn(anchor, anchors(target), f"{page.name}: {name}")
        for page in MANUAL:
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text())

    def test_the_keys_page_is_the_program_s(self):
        printed = self.lanecheck("help", "keys", code=0).stdout
        self.assertEqual(blocks(TOP / "docs" / "keys.md", "text"), [printed])

    def test_quoted_results_are_the_examples_real_rows(self):
        for page, example in [("README.md", "camera"), ("docs/models.md", "stackup")]:
            done = self.lanecheck("check", f"data/examples/{example}.yaml", code=0)
            for line in blocks(TOP / page, "text")[0].splitlines():
                self.assertIn(line, [*done.stdout.splitlines(), "..."])

    def test_the_tutorial_quotes_what_each_command_prints(self):
        page = TOP / "docs" / "tutorial.md"
        steps = re.findall(
            r"```sh\n([^`]*)```(?:(?!```).)*```text\n([^`]*)```",
            page.read_text(),
            re.DOTALL,
        )
        self.assertEqual(len(steps), len(blocks(page, "text")))
        for script, quoted in steps:
            printed = self.lanecheck(*commands(script)[0]).stdout.splitlines()
            for line in quoted.splitlines():
                self.assertIn(line, [*printed, "..."], script)
        self.assertIn(
            blocks(page, "yaml")[0], (EXAMPLES / "pi-camera.yaml").read_text()
        )

    def test_every_built_in_check_is_explained(self):
        page = (TOP / "docs" / "checks.md").read_text()
        profiles = "".join(
            path.read_text() for path in (TOP / "data" / "profiles").rglob("*.yaml")
        )
        ids = set(re.findall(r"\bid: ([\w-]+)", profiles))
        self.assertGreater(len(ids), 20)
        self.assertEqual([name for name in ids if f"`{name}`" not in page], [])

    def test_the_profile_in_the_manual_works(self):
        self.write("sensor.yaml", blocks(TOP / "docs" / "limits.md", "yaml")[0])
        result = self.json(
            "check", "data/examples/camera.yaml", "--profile", "sensor.yaml"
        )
        self.assertEqual(
            [row["id"] for row in result["checks"]], ["loss", "crosstalk", "eye"]
        )

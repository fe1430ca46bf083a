"""scripts/check-layers finds each kind of fault in the layering."""

import subprocess
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/check-layers"


def check(files):
    with tempfile.TemporaryDirectory() as top:
        for name, text in files.items():
            Path(top, name).parent.mkdir(parents=True, exist_ok=True)
            Path(top, name).write_text(text)
        done = subprocess.run(
            [SCRIPT, top], capture_output=True, text=True, check=False
        )
    return done.returncode, done.stdout


def faults(source, header):
    return check({source: f"#include <math.h>\n#include {header}\n"})


def function(name, body=""):
    return f"void {name}(void)\n{{\n    {body}\n}}\n"


class Layers(unittest.TestCase):
    def test_earlier_folders_may_be_included(self):
        self.assertEqual(faults("src/eye/a.c", '"network/fft.h"'), (0, ""))
        self.assertEqual(faults("src/cli/a.c", '"lanecheck/check.h"'), (0, ""))

    def test_others_are_named_with_their_line(self):
        for source, header in [
            ("src/network/a.c", '"eye/eye.h"'),
            ("src/network/a.h", "<lanecheck/check.h>"),
            ("src/base/a.c", '"../eye/eye.h"'),
            ("src/base/io/a.c", "<unistd.h>"),
            ("src/cli/a.c", "<sys/stat.h>"),
            ("src/cli/a.c", '"base/error.h"'),
            ("include/lanecheck/a.h", '"base/error.h"'),
        ]:
            with self.subTest(source=source, header=header):
                code, text = faults(source, header)
                self.assertEqual(code, 1)
                self.assertIn(f"{source}:2:", text)

    def test_system_headers_belong_to_base_os(self):
        self.assertEqual(faults("src/base/os/a.c", "<unistd.h>"), (0, ""))
        self.assertEqual(faults("src/cli/a.c", '"base/os/file.h"'), (0, ""))

    def test_files_may_not_call_in_a_cycle(self):
        files = {
            "src/eye/a.c": function("a", "b();"),
            "src/eye/b.c": function("b", "c();"),
            "src/eye/c.c": function("c", '/* a() */ puts("a()"); table->a();'),
        }
        self.assertEqual(check(files), (0, ""))
        code, text = check({**files, "src/eye/c.c": function("c", "a();")})
        self.assertEqual(code, 1)
        self.assertIn("eye/c.c uses eye/a.c", text)

    def test_sub_folders_may_not_use_each_other(self):
        files = {
            "src/eye/x/a.c": function("a", "b();"),
            "src/eye/x/a.h": "",
            "src/eye/y/b.c": function("b"),
        }
        self.assertEqual(check(files), (0, ""))
        for use in ('#include "eye/x/a.h"\n', function("c", "a();")):
            code, text = check({**files, "src/eye/y/c.c": use})
            self.assertEqual(code, 1)
            self.assertIn("eye/y/c.c uses eye/x/a.", text)

    def test_a_crowded_folder_is_named(self):
        files = {f"src/eye/{n}.h": "" for n in range(32)}
        self.assertEqual(check(files), (0, ""))
        code, text = check({**files, "src/eye/more.h": ""})
        self.assertEqual(code, 1)
        self.assertIn("eye has 33 files", text)

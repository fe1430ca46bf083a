"""A run overwrites no file of the user's, loses no finished result, and never hangs."""

import os
import resource
import signal
import subprocess
import unittest

from program import PROGRAM, TOP
from studies import FLEX, QUICK, TABLES, StudyCase

CHECK = ["check", FLEX, *QUICK, "--out=out"]
SWEEP = ["sweep", FLEX, *QUICK, "--vary=flex.length=10mm,20mm", "--out=out"]


class MockGnuplotCase(StudyCase):
    def gnuplot(self, script="echo '<svg/>'", **variables):
        """The environment of a run whose gnuplot is this shell script."""
        self.write("bin/gnuplot", f"#!/bin/sh\n{script}\n")
        (self.folder / "bin/gnuplot").chmod(0o755)
        path = f"{self.folder}/bin:{os.environ['PATH']}"
        return {**os.environ, "PATH": path, **variables}


class OwnFiles(MockGnuplotCase):
    def test_a_user_s_file_is_refused_before_any_work(self):
        plots = ["insertion-loss.csv", "tdr.svg", "return-loss.gp"]
        of_sweep = ["margin-flex.length.csv", "channels/1-a/tdr.csv"]
        for words, names in ((CHECK, TABLES + plots), (SWEEP, TABLES + of_sweep)):
            for name in names:
                with self.subTest(words[0], name=name):
                    self.write(f"out/{name}", "mine\n")
                    self.assert_refused(words, name, "lanecheck did not write")
                    self.assertEqual(self.files("out"), {name: b"mine\n"})
                    (self.folder / "out" / name).unlink()

    def test_other_files_stay_even_beside_a_plot_of_their_name(self):
        env = self.gnuplot()
        self.lanecheck(*CHECK, env=env)
        for name in ("tdr.png", "notes.csv", "notes.part"):
            self.write(f"out/{name}", "mine\n")
        before = self.files("out")
        self.lanecheck(*CHECK, env=env)
        self.assertEqual(self.files("out"), before)
        self.assert_refused([*CHECK, "--plot-format=png"], "tdr.png")

    def test_a_plot_of_a_user_s_own_check_is_guarded_too(self):
        profile = self.lanecheck("profiles", "dphy").stdout
        self.write("own.yaml", profile.replace("id: return-loss", "id: echo"))
        self.write("out/echo.csv", "mine\n")
        words = ["check", "trace", "--rate=2Gbps", "--no-eye", "--profile=own.yaml"]
        done = self.lanecheck(*words, "--out=out", code=2, env=self.gnuplot())
        self.assertIn("echo.csv", done.stderr)
        self.assertEqual(self.files("out")["echo.csv"], b"mine\n")

    def test_a_folder_of_the_first_release_is_written_over(self):
        old = TOP / "tests/compatibility/1.0.0"
        self.write("out/results.jsonl", (old / "results.jsonl").read_text())
        for path in (old / "report").iterdir():
            self.write(f"out/{path.name}", path.read_text())
        before = self.files("out")
        self.lanecheck(*CHECK, env=self.gnuplot())
        after = self.files("out")
        self.assertEqual([name for name in before if after[name] == before[name]], [])

    def test_bad_input_leaves_no_folder(self):
        self.lanecheck("check", "absent.s4p", *QUICK, "--out=out", code=2)
        self.assertFalse((self.folder / "out").exists())


class HungGnuplot(MockGnuplotCase):
    def start_plotting(self):
        """A sweep that has reached its plots, and stays there."""
        os.mkfifo(self.folder / "started")
        run = subprocess.Popen(
            [PROGRAM, *SWEEP, "--jobs=1"],
            cwd=self.folder,
            env=self.gnuplot("echo >started; exec sleep 60"),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )
        (self.folder / "started").read_text()
        return run

    def test_a_folder_is_locked_until_its_run_ends_in_any_way(self):
        with self.start_plotting() as run:
            try:
                for words in (CHECK, SWEEP):
                    self.assert_refused(words, "another run")
            finally:
                os.killpg(run.pid, signal.SIGKILL)
        self.assertTrue(any(name.endswith(".part") for name in self.files("out")))
        done = self.lanecheck(*SWEEP, "--resume", env=self.gnuplot())
        self.assertIn("2 of 2", done.stderr)
        self.assertEqual([name for name in self.files("out") if name[0] == "."], [])

    def test_ctrl_c_does_not_blame_gnuplot(self):
        with self.start_plotting() as run:
            os.killpg(run.pid, signal.SIGINT)
            said = run.stderr.read()
        self.assertEqual(run.returncode, -signal.SIGINT)
        self.assertIn("add --resume", said)
        self.assertNotIn("gnuplot", said)

    def test_gnuplot_has_a_time_limit(self):
        env = self.gnuplot("exec sleep 60", LANECHECK_GNUPLOT_SECONDS="1")
        done = self.lanecheck(*CHECK, env=env, code=0, timeout=50)
        self.assertIn("gnuplot was stopped after 1 s", done.stderr)
        self.assertLessEqual(set(TABLES), set(self.files("out")))


class Resume(MockGnuplotCase):
    def setUp(self):
        super().setUp()
        for name, segment in (("a", "flex"), ("b", "flex"), ("c", "lead")):
            text = f"segments:\n  - {{model: trace, name: {segment}, length: 50mm}}\n"
            self.write(f"links/{name}.yaml", text)
        self.words = ["batch", "links", *QUICK, "--out=out", "--resume"]
        self.env = self.gnuplot()
        self.lanecheck(*self.words, env=self.env)

    def test_a_mistyped_setting_keeps_every_result(self):
        before = self.files("out")
        for mistake in (
            "flx.length=1mm",
            "flex.lenght=1mm",
            "flex.length=1mm",
            "profile=dhpy",
        ):
            with self.subTest(mistake):
                self.lanecheck(*self.words, "--set", mistake, code=2, env=self.env)
                after = self.files("out")
                self.assertEqual({name: after[name] for name in before}, before)
        self.assertIn("3 of 3", self.lanecheck(*self.words, env=self.env).stderr)
        self.assertEqual(self.files("out"), before)

    def test_a_file_that_broke_is_still_reported(self):
        self.write("links/b.yaml", "segments: [\n")
        self.lanecheck(*self.words, code=2, env=self.env)
        self.assertIn(b"links/b.yaml,error", self.files("out")["results.csv"])


class AddressSpace(StudyCase):
    def limited(self, megabytes, *words, code):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)

        with open(PROGRAM, "rb") as program:
            if b"__asan_init" in program.read():
                raise unittest.SkipTest("ASan reserves terabytes of address space")
        env = {k: v for k, v in os.environ.items() if k != "OPENBLAS_NUM_THREADS"}
        return self.lanecheck(*words, code=code, preexec_fn=limit, env=env, timeout=60)

    def test_a_limit_too_low_for_openblas_is_named(self):
        done = self.limited(146, "check", "trace", "--rate=1Gbps", code=2)
        self.assertIn("146 MB (ulimit -v", done.stderr)

    def test_fewer_jobs_give_the_same_results(self):
        words = [
            "sweep",
            "trace:name=t",
            *QUICK,
            "--vary=t.length=10mm:30mm:1mm",
            "--jobs=16",
        ]
        done = self.limited(1000, *words, code=0)
        self.assertRegex(done.stderr, "room for [1-3] of the 16 jobs")
        self.assertEqual(done.stdout, self.lanecheck(*words).stdout)

"""What is printed before a search ends, and while it lasts."""

import os
import pty
import select
import signal
import subprocess
import time

from program import PROGRAM, ProgramCase, delayed, touchstone

FAILING = ["cable:length=500mm,loss=21dB/m@1.25GHz", "--rate", "2.5Gbps", "--no-eye"]


class Waiting(ProgramCase):
    def test_the_fixes_follow_the_verdict_once(self):
        plain = self.lanecheck("check", *FAILING, "--no-fixes", code=1).stdout
        whole = self.lanecheck("check", *FAILING, code=1).stdout
        self.assertTrue(whole.startswith(plain))
        self.assertRegex(whole[len(plain) :], r"\Afix +shorten cable")

    def shown_while_input_is_slow(self, *words):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        command = [PROGRAM, *words]
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=theirs
        ) as running:
            self.assertTrue(select.select([ours], [], [], 60)[0])
            shown = os.read(ours, 4096)
            grid = [step * 1e8 for step in range(1, 60)]
            wire = touchstone(2, lambda hz: {(2, 1): delayed(hz, 1e-10)}, grid)
            running.communicate(wire.encode())
        return shown + os.read(ours, 4096)

    def test_a_terminal_sees_a_long_wait_counted_and_then_cleared(self):
        link = ["/dev/stdin", "--rate", "1Gbps", "--no-eye"]
        for doing, words in (
            (b"checking", ["check", *link]),
            (b"checking", ["compare", "_", "--with", "trace", *link]),
            (b"reading", ["info", "/dev/stdin"]),
            (b"reading", ["convert", "/dev/stdin", "-o", self.folder / "a.s2p"]),
        ):
            with self.subTest(words[0]):
                self.assertRegex(
                    self.shown_while_input_is_slow(*words),
                    rb"\A(\r%b, \d+ s\x1b\[K)+\r(\x1b\[K|\[#)" % doing,
                )

    def test_an_interrupt_leaves_no_part_of_a_file(self):
        words = [
            "cascade",
            "trace:lanes=4",
            "--band=0Hz:20GHz:1MHz",
            "-o",
            "big.s16p.gz",
        ]
        with subprocess.Popen(
            [PROGRAM, *words], cwd=self.folder, stderr=subprocess.PIPE
        ) as running:
            while running.poll() is None and not any(self.folder.iterdir()):
                time.sleep(0.01)
            running.send_signal(signal.SIGTERM)
            running.communicate()
        self.assertEqual(running.returncode, -signal.SIGTERM)
        self.assertEqual(list(self.folder.iterdir()), [])

"""Threads, Ctrl-C and forks."""

import multiprocessing
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import lanecheck
from lanecheck._library import library

LINE = "cable:length=100mm,loss=1dB@1GHz"


def margin(rate):
    return lanecheck.check(LINE, rate=rate, jobs=2, curves=False).checks["eye"].margin


def test_threads_agree_and_give_openblas_back():
    library.openblas_set_num_threads(2)
    before = library.openblas_get_num_threads()
    rates = ["1Gbps", "2Gbps", "2.5Gbps"]
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(margin, rates)) == list(map(margin, rates))
    assert library.openblas_get_num_threads() == before


def test_a_forked_process_can_check():
    want = margin("2Gbps")
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(margin, ["2Gbps"]).get(timeout=120) == want


def test_ctrl_c_stops_a_study():
    """The watcher can only run meanwhile if the GIL is free."""
    results = Path("report/results.jsonl")
    ended = threading.Event()

    def interrupt_once_begun():
        while not ended.is_set():
            if results.exists() and results.stat().st_size > 0:
                signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
                return
            time.sleep(0.01)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    watcher = threading.Thread(target=interrupt_once_begun)
    watcher.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            lanecheck.sweep(
                LINE,
                {"cable.length": "100mm+-10%"},
                samples=2000,
                rate="2Gbps",
                out="report",
            )
    finally:
        ended.set()
        watcher.join()
        signal.signal(signal.SIGINT, previous)
    assert 0 < len(results.read_text().splitlines()) < 2000
    assert "lanecheck" not in [thread.name for thread in threading.enumerate()]

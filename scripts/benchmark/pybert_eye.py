"""One lane's eye by PyBERT, with no window, equaliser, noise or jitter. Prints it as JSON.

PyBERT needs an older scikit-rf, so this runs in an environment of its own."""

import json
import os
import sys
import time
from importlib.metadata import version

import numpy as np

SAMPLES_PER_UI = 32
SETTLING_UI = 200
OPEN_CIRCUIT_V = 0.4  # behind 100 ohm, so 200 mV into a matched load


def simulate(path: str, rate: float, bits: int) -> dict[str, float | str]:
    os.environ.update(ETS_TOOLKIT="null", QT_QPA_PLATFORM="offscreen")
    from pybert.pybert import PyBERT

    link = PyBERT(run_simulation=False, gui=False)
    link.trait_set(inter_sel="single", ch_file=path, renumber=True, f_max=20)
    link.trait_set(bit_rate=rate / 1e9, nbits=bits, nspui=SAMPLES_PER_UI)
    link.trait_set(
        pattern="PRBS-9", vod=OPEN_CIRCUIT_V, cout=0.001, cin=0.001, rn=0, pn_mag=0
    )
    link.trait_set(ctle_enable=False, impulse_length=100 / rate * 1e9)
    for tap in link.tx_taps:
        tap.enabled = False
    start = time.perf_counter()
    link.simulate(initial_run=True, update_plots=False)
    seconds = time.perf_counter() - start

    ones = (link.symbols > 0)[SETTLING_UI:-SETTLING_UI]
    first = int(np.argmax(link.chnl_p)) + (SETTLING_UI - 1) * SAMPLES_PER_UI
    heights = []
    for sample in range(first, first + 2 * SAMPLES_PER_UI):
        volts = link.chnl_out[sample::SAMPLES_PER_UI][: len(ones)]
        heights.append(volts[ones].min() - volts[~ones].max())
    return {"seconds": seconds, "height_v": max(heights), "version": version("pipbert")}


if __name__ == "__main__":
    print(json.dumps(simulate(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]))))

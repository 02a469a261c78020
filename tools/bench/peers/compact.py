"""Times SciPy on the jobs of suites/compact.ts, and prints milliseconds as JSON: python3 compact.py ROWS COLUMNS AXIS"""
import json
import sys
import time

import numpy as np
from scipy import signal

rows, columns, axis = map(int, sys.argv[1:])
f = np.sin(0.01 * np.arange(rows * columns)).reshape(rows, columns)


def best(job):
    times = []
    for _ in range(3):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return 1000 * min(times)


def lfilter_twice():
    """The stencil and the two recursions of the compact derivative of order 8, with no end conditions."""
    recursion = [1, 0.56717074284901938, 0.0367509244998751108]
    stencil = np.array([5 / 84, 8 / 21, 0, -8 / 21, -5 / 84]) / 0.388717140592281761
    forward = signal.lfilter(stencil, recursion, f, axis=axis)
    return signal.lfilter([1], recursion, np.flip(forward, axis), axis=axis)


sections = signal.butter(4, 0.3 / np.pi, output="sos")
print(json.dumps({"lfilter": best(lfilter_twice), "sosfiltfilt": best(lambda: signal.sosfiltfilt(sections, f, axis=axis))}))

"""SciPy's side of the rules suite: `samples N` gives times in milliseconds, and `quad` counts evaluations."""
import json
import sys
import time
import warnings

import numpy as np
from numpy import cos, exp, inf, log, sin, sqrt
from scipy.integrate import cumulative_simpson, quad, simpson


def best(job):
    times = []
    for _ in range(5):
        start = time.perf_counter()
        job()
        times.append(1000 * (time.perf_counter() - start))
    return min(times)


def samples(count):
    x = np.linspace(0, 1, count)
    y = sin(20 * x) + 2
    stretched = np.expm1(x)
    square = y[: 3001 * 3001].reshape(3001, 3001)
    step = 1 / (count - 1)
    return {
        "integral": best(lambda: simpson(y, dx=step)),
        "running": best(lambda: cumulative_simpson(y, dx=step, initial=0)),
        "uniform": best(lambda: simpson(y, x=x)),
        "stretched": best(lambda: simpson(y, x=stretched)),
        "rows": best(lambda: simpson(square, dx=step, axis=1)),
        "columns": best(lambda: simpson(square, dx=step, axis=0)),
    }


def run(f, a, b, **options):
    """[value, evaluations] at a relative tolerance of 1e-12; QAWF takes only an absolute one."""
    calls = 0

    def counted(x):
        nonlocal calls
        calls += 1
        return f(x)

    absolute = 1e-12 if b == inf and "weight" in options else 0
    return [quad(counted, a, b, epsabs=absolute, epsrel=1e-12, limit=5000, **options)[0], calls]


def counts():
    """For each integrand: plain quad, then quad with its weight function where one fits the whole integrand."""
    root = {"weight": "alg", "wvar": (-0.5, 0)}
    return {
        "smooth": [run(exp, 0, 1)],
        "root": [run(lambda x: cos(x) / sqrt(x), 0, 1), run(cos, 0, 1, **root)],
        "power": [run(lambda x: x**-0.9 * exp(-x), 0, 1), run(lambda x: exp(-x), 0, 1, weight="alg", wvar=(-0.9, 0))],
        "log": [run(lambda x: log(x) * cos(x), 0, 1), run(cos, 0, 1, weight="alg-loga", wvar=(0, 0))],
        "logs": [run(lambda x: log(x) * log(1 - x), 0, 1), run(lambda x: 1, 0, 1, weight="alg-log", wvar=(0, 0))],
        "rootWave": [run(lambda x: cos(200 * x) / sqrt(x) + cos(200 * x + 0.3), 0, 1)],
        "logWave": [run(lambda x: cos(200 * x) * log(x) + cos(200 * x + 0.3), 0, 1)],
        "wave": [run(lambda x: cos(2000 * x), 0, 1), run(lambda x: 1, 0, 1, weight="cos", wvar=2000)],
        "chirp": [run(lambda x: x * sin(300 * x * x), 0, 1)],
        "peak": [run(lambda x: 1 / (1e-8 + (x - 0.3) ** 2), 0, 1)],
        "kink": [run(lambda x: abs(x - 0.3), 0, 1)],
        "tail": [run(lambda x: 1 / (1 + x * x), 0, inf, weight="cos", wvar=1)],
    }


warnings.simplefilter("ignore")
print(json.dumps(samples(int(sys.argv[2])) if sys.argv[1] == "samples" else counts()))

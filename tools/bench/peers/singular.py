"""Times QUADPACK on the integrals of suites/singular.ts, and prints [milliseconds, value] for each."""

import json
import time
from math import exp, hypot, log

from scipy.integrate import nquad

A, B = 0.1, -0.07


def timed(kernel):
    """The singular point is declared, and the tolerance is that which the corrected rule reaches."""
    options = [{"points": [point], "epsabs": 1e-13, "epsrel": 1e-13, "limit": 200} for point in (A, B)]
    start = time.perf_counter()
    value, _ = nquad(lambda x, y: exp(0.9 * x - 1.1 * y) * kernel(hypot(x - A, y - B)), [[-1, 1], [-1, 1]], opts=options)
    return [1000 * (time.perf_counter() - start), value]


print(json.dumps([timed(lambda r: 1 / r), timed(log)]))

"""Zero-padded convolution of an n^3 grid with a kernel already transformed, by scipy.fft. Prints milliseconds."""
import json
import sys
import timeit

import numpy as np
from scipy import fft

n = int(sys.argv[1])
padded = (2 * n,) * 3
density = np.random.default_rng(0).random((n, n, n))
times = {}
for name, forward, inverse, values in [("real", fft.rfftn, fft.irfftn, density), ("complex", fft.fftn, fft.ifftn, density * (1 + 1j))]:
    symbol = forward(values, padded)

    def convolve():
        spectrum = forward(values, padded)
        spectrum *= symbol
        return inverse(spectrum, padded, overwrite_x=True)[:n, :n, :n].copy()

    times[name] = 1e3 * min(timeit.repeat(convolve, number=1, repeat=3))
print(json.dumps(times))

"""The SciPy solver on a thin, fast shell that traps waves: python3 scattering_skull.py K N. Prints seconds."""
import json
import sys
import time

import numpy as np
from lippmann_schwinger import Scatterer

k, n = float(sys.argv[1]), int(sys.argv[2])
start = time.perf_counter()
solver = Scatterer(k, n, lambda x, y: 0.7 * np.exp(-(((np.hypot(x / 0.62, y / 0.75) - 1) / 0.05) ** 2)))
solver.solve(lambda x, y: np.exp(1j * k * x), 1e-9)
seconds = time.perf_counter() - start
probe = solver.field(2.0, 0.0)
print(json.dumps({"total_s": seconds, "scattered_at_2_0": [probe.real, probe.imag]}))

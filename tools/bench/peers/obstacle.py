"""Sound-soft scattering from a kite by Kress's spectral Nystrom method, in NumPy and SciPy: obstacle.py K NODES."""
import json
import sys
import time

import numpy as np
from scipy.linalg import circulant, solve
from scipy.special import hankel1, j0, j1, y0, y1

k, n = float(sys.argv[1]), int(sys.argv[2])


def scattered_at_probe():
    h = 2 * np.pi / n
    t = h * np.arange(n)
    z = np.cos(t) + 0.65 * np.cos(2 * t) - 0.65 + 1.5j * np.sin(t)
    dz = -np.sin(t) - 1.3 * np.sin(2 * t) + 1.5j * np.cos(t)
    ddz = -np.cos(t) - 2.6 * np.cos(2 * t) - 1.5j * np.sin(t)
    speed, normal = abs(dz), -1j * dz
    d = z[:, None] - z
    r = abs(d) + np.eye(n)
    slope = k * (d * normal.conj()).real / r
    regular = slope * j1(k * r) - 1j * k * speed * j0(k * r)
    kernel = 0.25j * (regular + 1j * (slope * y1(k * r) - 1j * k * speed * y0(k * r)))
    np.fill_diagonal(regular, -1j * k * speed)
    own = 0.25j - (np.euler_gamma + np.log(k * speed / 2)) / (2 * np.pi)
    np.fill_diagonal(kernel, (ddz * normal.conj()).real / (4 * np.pi * speed**2) - 1j * k * speed * own)
    modes = abs(np.fft.fftfreq(n, 1 / n))
    weights = np.fft.ifft(np.r_[0, -2 * np.pi / modes[1:]]).real
    weights[1:] -= h * np.log(4 * np.sin(t[1:] / 2) ** 2)
    matrix = h * kernel - circulant(weights) * regular / (4 * np.pi) + np.eye(n) / 2
    density = solve(matrix, -np.exp(1j * k * z.real))
    d = 3 + 1j - z
    r = abs(d)
    row = k * (d * normal.conj()).real / r * hankel1(1, k * r) - 1j * k * speed * hankel1(0, k * r)
    return 0.25j * h * row @ density


times = []
for _ in range(3):
    start = time.perf_counter()
    value = scattered_at_probe()
    times.append(time.perf_counter() - start)
print(json.dumps({"ms": 1000 * min(times), "re": value.real, "im": value.imag}))

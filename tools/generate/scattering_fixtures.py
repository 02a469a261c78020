"""Writes packages/scattering/test/fixtures/radial.json: exact scattered fields of V = a exp(-40 r^2) under exp(ikx).

Each angular mode is carried out to r = 1, where V is 4e-18, by Taylor steps in x86 extended precision, and matched
there to mpmath's Bessel and Hankel functions. Run it with python3.
"""
import json
from pathlib import Path

import mpmath as mp
import numpy as np

TERMS = 36


def advance(d, k, a, n, r, h, u, du):
    """One step of r^2 u'' + (d - 1) r u' + (k^2 r^2 (1 - V) - n (n + d - 2)) u = 0, as a series in (radius - r)/h."""
    v = [a * np.exp(-40 * r * r), -80 * r * h * a * np.exp(-40 * r * r)]
    for j in range(1, TERMS):
        v.append(-80 * h * (r * v[j] + h * v[j - 1]) / (j + 1))
    index = -np.array(v)
    index[0] += 1
    q = k * k * np.convolve(index, [r * r, 2 * r * h, h * h])
    c, e = np.zeros((TERMS, len(n)), np.clongdouble), h / r
    c[0], c[1] = u, h * du
    for j in range(TERMS - 2):
        rest = q[j::-1] @ c[: j + 1] + (j * (j + d - 2) - n * (n + d - 2)) * c[j]
        c[j + 2] = -(e * (j + 1) * (2 * j + d - 1) * c[j + 1] + e * e * rest) / ((j + 1) * (j + 2))
    return c.sum(0), np.arange(TERMS) @ c / h


def regular_modes(d, k, a, count, radii):
    """The value and slope of every mode at each radius."""
    exact = lambda z: mp.mpc(*(np.format_float_scientific(part, 21) for part in (z.real, z.imag)))
    n, r = np.arange(count), np.longdouble(1e-12)
    u, du, found = np.ones(count), n / r, {}
    for radius in sorted(radii):
        while r < radius:
            h = min(3 * r / count, 0.01, radius - r)
            u, du = advance(d, np.clongdouble(k), np.clongdouble(a), n, r, np.longdouble(h), u, du)
            r += h
        found[radius] = [(exact(value), exact(slope)) for value, slope in zip(u, du)]
    return found


def scattered(d, k, a, points):
    count = int(0.8 * abs(k)) + 30
    radii = [float(mp.norm(point)) for point in points]
    modes = regular_modes(d, k, a, count, {1.0, *(r for r in radii if r < 1)})

    def wave(f, order, r):
        z = mp.mpmathify(k) * r
        return f(order + 0.5, z) * mp.sqrt(mp.pi / (2 * z)) if d == 3 else f(order, z)

    values = [0] * len(points)
    for n, (u, du) in enumerate(modes[1.0]):
        J, H = wave(mp.besselj, n, 1), wave(mp.hankel1, n, 1)
        dJ, dH = n * J - k * wave(mp.besselj, n + 1, 1), n * H - k * wave(mp.hankel1, n + 1, 1)
        outgoing, inner = (du * J - u * dJ) / (u * dH - du * H), (J * dH - dJ * H) / (u * dH - du * H)
        radial = {r: outgoing * wave(mp.hankel1, n, r) if r > 1 else inner * modes[r][n][0] - wave(mp.besselj, n, r) for r in set(radii)}
        for i, point in enumerate(points):
            cosine = point[0] / mp.norm(point)
            angular = (2 * n + 1) * mp.legendre(n, cosine) if d == 3 else (2 if n else 1) * mp.cos(n * mp.acos(cosine))
            values[i] += 1j ** (n % 4) * angular * radial[radii[i]]
    pair = lambda z: [float(mp.re(z)), float(mp.im(z))]
    return {"k": pair(k), "amplitude": pair(a), "points": [[float(x) for x in p] for p in points], "values": [pair(v) for v in values]}


mp.mp.dps = 24
ring = [[10 * f(2 * mp.pi * (j + 0.25) / 20) for f in (mp.cos, mp.sin)] for j in range(20)]
plane = [[0.013, -0.007], [0.31, 0.22], [-0.7, 0.05], [0.97, 0.1], [-1.003, 0.5], [0.99, -0.995], [1.2, 0.3], [-3, 4]]
space = [[0.013, -0.007, 0.02], [0.31, 0.22, -0.1], [0.9, 0.1, 0.2], [-1.01, 0.5, 0.4], [3, -1, 2]]
fixtures = {
    "source": "Separation of variables, by tools/generate/scattering_fixtures.py",
    "ring": {k: scattered(2, k, 1, ring) for k in (25, 50, 100, 200)},
    "plane": [scattered(2, k, a, plane) for k, a in ((25, 1), (12 + 1.5j, -1.5 - 0.5j), (0.5, -3))],
    "space": [scattered(3, k, a, space) for k, a in ((10, 1), (6 + 1j, -1 - 0.3j))],
}
target = Path(__file__).parents[2] / "packages/scattering/test/fixtures/radial.json"
target.write_text(json.dumps(fixtures) + "\n")

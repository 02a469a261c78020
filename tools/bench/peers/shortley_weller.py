"""Kublik's flower problem by Shortley-Weller differences and SuperLU, on COUNT nodes a side of [-1, 1]."""
import json
import sys
import time

import numpy as np
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import spsolve


def level(x, y):
    return np.hypot(x, y) - 0.5 - 0.2 * np.cos(5 * np.arctan2(y, x))


def waves(x, y):
    return np.sin(np.pi * x) + np.sin(np.pi * y) + np.cos(np.pi * x) + np.cos(np.pi * y)


def exact(x, y):
    return x**6 + y**6 + waves(x, y)


def arm(x, y, dx, dy):
    """The share of a step at which the boundary is met, by bisection."""
    low, high = np.zeros_like(x), np.ones_like(x)
    for _ in range(45):
        middle = (low + high) / 2
        inside = level(x + middle * dx, y + middle * dy) < 0
        low, high = np.where(inside, middle, low), np.where(inside, high, middle)
    return high


start = time.process_time()
axis, h = np.linspace(-1, 1, int(sys.argv[1]), retstep=True)
mask = level(axis[:, None], axis[None, :]) < 0
i, j = np.nonzero(mask)
x, y, own = axis[i], axis[j], np.arange(i.size)
number = np.full(mask.shape, -1)
number[mask] = own
rhs = h * h * (30 * (x**4 + y**4) - np.pi**2 * waves(x, y))
entries = []
for di, dj in [(1, 0), (0, 1)]:
    others = {s: number[i + s * di, j + s * dj] for s in (-1, 1)}
    arms = {s: np.ones(i.size) for s in others}
    for s, other in others.items():
        arms[s][other < 0] = arm(x[other < 0], y[other < 0], s * di * h, s * dj * h)
    for s, other in others.items():
        weight, cut = 2 / (arms[s] * (arms[-1] + arms[1])), other < 0
        reach = s * h * arms[s][cut]
        rhs[cut] -= weight[cut] * exact(x[cut] + di * reach, y[cut] + dj * reach)
        entries += [(own, own, -weight), (own[~cut], other[~cut], weight[~cut])]
rows, columns, values = map(np.concatenate, zip(*entries))
u = spsolve(csc_matrix((values, (rows, columns))), rhs, permc_spec="MMD_AT_PLUS_A")
ms = 1000 * (time.process_time() - start)
print(json.dumps({"ms": ms, "error": np.abs(u - exact(x, y)).max() / np.abs(u).max()}))

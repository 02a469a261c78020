"""Times scipy.special on the arguments of suites/special.ts, in milliseconds."""

import json
import timeit

import numpy as np
from scipy import special

N = 10**6
unit = (np.arange(N) * 0.6180339887498949) % 1
other = (np.arange(N) * 0.7548776662466927) % 1
near, far, wide = 0.01 + 8 * unit, 8 + 192 * unit, 1000 * unit + 0.01
plane, damped = 20 * unit + 0.01 + 20j * other, (200 * unit + 0.01) * (1 + 0.04j)
signed, sample = 12 * unit - 6, near[: N // 10]
jobs = {
    "near": lambda: (special.j0(near), special.y0(near)),
    "far": lambda: (special.j0(far), special.y0(far)),
    "wide": lambda: (special.j0(wide), special.y0(wide)),
    "first": lambda: (special.j1(far), special.y1(far)),
    "plane": lambda: special.hankel1(0, plane),
    "damped": lambda: special.hankel1(1, damped),
    "tenth": lambda: special.hankel1(10, plane[: N // 10]),
    "gamma": lambda: special.gamma(near),
    "erfc": lambda: special.erfc(signed),
    "upperGamma": lambda: special.gammaincc(1.5, sample),
}
print(json.dumps({name: 1000 * min(timeit.repeat(job, number=1, repeat=3)) for name, job in jobs.items()}))

"""SciPy on a stiff linear ODE and on Laplace transforms, each at a tolerance near rounding."""
import json
import math
import timeit

import numpy as np
from scipy.integrate import quad, solve_ivp


def measure(job):
    return {"time": 1000 * min(timeit.repeat(job, number=1, repeat=5)), "error": job()}


def stiff():
    r = solve_ivp(lambda x, y: 3000 - 2000 * math.exp(-x) - 1000 * y, (0, 4), [0], "LSODA",
                  rtol=1e-12, atol=1e-12, jac=lambda x, y: [[-1000]])
    return np.abs(r.y[0] - 3 + (997 * np.exp(-1000 * r.t) + 2000 * np.exp(-r.t)) / 999).max()


def laplace():
    def error(s):
        value = quad(lambda t: math.exp(-(s + 1) * t) * math.cos(2 * t), 0, np.inf, epsabs=1e-12, epsrel=1e-12)[0]
        return abs(value - (s + 1) / (s * s + 2 * s + 5))
    return max(error(i / 10) for i in range(101))


print(json.dumps({"stiff": measure(stiff), "laplace": measure(laplace)}))

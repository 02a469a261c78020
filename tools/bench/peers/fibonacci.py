"""The usual NumPy lines for Fibonacci points, a k-d tree for the nearest one, and SciPy's Lebedev rules."""
import json
import sys
import timeit

import numpy as np
from scipy.integrate import lebedev_rule
from scipy.spatial import ConvexHull, SphericalVoronoi, cKDTree


def best(job, runs):
    return 1000 * min(timeit.repeat(job, number=1, repeat=runs))


def points(count):
    i = np.arange(count) + 0.5
    z = 1 - 2 * i / count
    radius = np.sqrt(1 - z * z)
    angle = np.pi * (np.sqrt(5) - 1) * i
    return np.column_stack((radius * np.cos(angle), radius * np.sin(angle), z))


if sys.argv[1] == "lebedev":
    nodes, weights = lebedev_rule(int(sys.argv[2]))
    print(json.dumps({"points": nodes.T.ravel().tolist(), "weights": weights.tolist()}))
else:
    tree = cKDTree(points(10**6))
    directions = np.random.default_rng(1).normal(size=(10**5, 3))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    mesh = points(10**5)
    print(json.dumps({
        "points": best(lambda: points(10**6), 10),
        "morePoints": best(lambda: points(10**7), 3),
        "nearest": best(lambda: tree.query(directions), 3),
        "triangles": best(lambda: ConvexHull(mesh), 2),
        "cells": best(lambda: SphericalVoronoi(mesh).calculate_areas(), 1),
    }))

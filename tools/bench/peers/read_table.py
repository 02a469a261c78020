"""Milliseconds that NumPy's text readers take on a CSV file with one header line: read_table.py FILE"""
import json
import sys
import timeit

import numpy as np

path = sys.argv[1]
readers = {
    "genfromtxt": lambda: np.genfromtxt(path, delimiter=",", skip_header=1),
    "loadtxt": lambda: np.loadtxt(path, delimiter=",", skiprows=1),
}
print(json.dumps({name: 1000 * min(timeit.repeat(read, number=1, repeat=2)) for name, read in readers.items()}))

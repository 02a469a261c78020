"""Writes the reference values of packages/special/test/fixtures with mpmath.

    python3 tools/generate/special-fixtures.py [--times N] [--seed N] [--out FOLDER] [NAME ...]

A row is [arguments, value, condition]. A complex number is [re, im]. The condition number is the sum over the
arguments of |x f'(x) / f(x)|. `--times` draws that many times more random points, for a sweep outside the tests.
"""

import argparse
import itertools
import json
import math
import random
from pathlib import Path

import mpmath as mp

mp.mp.dps = 40
rng = random.Random()
uniform = rng.uniform


def spread(low, high):
    """Evenly in the logarithm."""
    return math.exp(uniform(math.log(low), math.log(high)))


def signed(x):
    return rng.choice([-1, 1]) * x


def short(x):
    return float(f"{x:.6g}")


def around(*points):
    """Each point with the doubles on either side: seams between algorithms, and zeros."""
    return [y for x in map(float, points) for y in (math.nextafter(x, -math.inf), x, math.nextafter(x, math.inf))]


def polar(size, angle):
    return complex(short(size * math.cos(angle)), short(size * math.sin(angle)))


def plain(x):
    if isinstance(x, (complex, mp.mpc)):
        return [float(x.real), float(x.imag)]
    return x if isinstance(x, (int, list)) else float(x)


def table(f, points):
    """Integers are orders, and have no part in the condition number. Values out of the range of doubles are left out."""
    rows = []
    for point in points:
        exact = [x if isinstance(x, (int, list)) else mp.mpmathify(x) for x in point]
        value = f(*exact)
        if not 1e-300 < abs(value) < 1e300:
            continue
        step = mp.mpf(10) ** -22
        moved = [exact[:i] + [x * (1 + step)] + exact[i + 1 :] for i, x in enumerate(exact) if not isinstance(x, (int, list))]
        condition = sum(abs(f(*near) / value - 1) for near in moved) / step
        rows.append([[plain(x) for x in point], plain(value), float(f"{float(condition):.2g}")])
    return rows


PATIENT = dict(maxprec=100000, maxterms=10**6)


def bessel_y(n, z):
    """By the recurrence from orders 0 and 1, which is far quicker than mpmath's limit in the order."""
    with mp.extradps(10 + int(max(0, -mp.im(z)))):
        if abs(z) > 200 and not isinstance(z, mp.mpc):
            first, second = (mp.bessely(k, z, **PATIENT) for k in (0, 1))
        else:
            # The ascending series, DLMF 10.8.1.
            with mp.extradps(int(abs(z) / 2)):
                first = second = 0
                term, factor = mp.mpf(1), mp.log(z / 2) + mp.euler
                for k in itertools.count(1):
                    first += term * factor
                    second += term * (factor - mp.mpf(1) / (2 * k)) / k
                    term, factor = -term * z * z / (4 * k * k), factor - mp.mpf(1) / k
                    if abs(term) < mp.eps:
                        break
                first, second = 2 * first / mp.pi, (z * second - 2 / z) / mp.pi
        for k in range(1, abs(n) + 1):
            first, second = second, 2 * k / z * second - first
        return first * (-1) ** min(n, 0)


def hankel1(n, z):
    z = mp.mpc(z)
    # J and iY cancel by e^(2 Im z).
    with mp.extradps(20 + int(max(0, z.imag))):
        return mp.besselj(n, z, **PATIENT) + 1j * bessel_y(n, z)


def bessel(times):
    def order():
        return rng.choice([0, 1, 0, 1, rng.randint(-8, 8), rng.randint(2, 60), rng.randint(60, 300)])

    def real_points(zero):
        points = [(n, x) for n in (0, 1) for x in around(0.125, 1.5, 2, 2.125, 64, 5e7) + [1e-300, 1e-9, 1e15]]
        points += [(n, x) for n in (0, 1, 7) for k in (1, 2, 30) for x in around(zero(n, k))]
        points += [(n, x) for n in (2, 19, 150) for x in around(n)] + [(9, float(zero(0, 1))), (1000, 1010.5)]
        return points + [(order(), short(rng.choice([spread(1e-4, 1e5), uniform(0, 70)]))) for _ in range(120 * times)]

    def complex_points():
        points = [(n, polar(r, t)) for n in (0, 1) for r in (1.9999, 2.0001, 19.999, 20.001, 32.01, 64.01, 200.01) for t in (0.01, 1.57)]
        points += [(n, complex(x, y)) for n in (0, 1, 6) for x in (-0.5, -7.0, -90.0) for y in (0.0, 1e-20, -1e-20)]
        points += [(n, complex(0, y)) for n in (0, 1, 5) for y in (-30.0, -1.0, 1e-200, 1e-8, 3.0, 301.0)]
        points += [(1, 1 + 30j), (400, 20 + 350j), (0, -2.404 - 0.3405j), (40, 300 + 56j), (40, 300 + 60j)]
        for _ in range(160 * times):
            angle = rng.choice([uniform(-math.pi, math.pi), uniform(0, math.pi / 2), signed(spread(1e-6, 1))])
            points.append((order(), polar(rng.choice([spread(1e-4, 700), uniform(0, 25), uniform(1, 3)]), angle)))
        return points

    return {
        "besselJ": table(lambda n, x: mp.besselj(n, x, **PATIENT), real_points(mp.besseljzero) + [(3, -2.5), (-4, -80.0)]),
        "besselY": table(bessel_y, real_points(mp.besselyzero)),
        "besselJComplex": table(lambda n, z: mp.mpc(mp.besselj(n, z, **PATIENT)), complex_points()),
        "hankel1": table(hankel1, complex_points()),
    }


def upper_gamma(a, x):
    if a > 0:
        return mp.gammainc(a, x)
    with mp.extradps(60):
        return x**a * mp.exp(-x) * mp.hyperu(1, 1 + a, x, **PATIENT)


def gamma(times):
    def reals(*special):
        draws = [rng.choice([uniform(-12, 12), uniform(-180, 180), signed(spread(1e-12, 1e4))]) for _ in range(60 * times)]
        points = around(0.5, 1, 1.5, 2, 2.5, 10, 40, -0.5, -3, -10, -40, *special) + [1e-299, 166.5] + list(map(short, draws))
        return [(x,) for x in points if x > 0 or x != round(x)]

    pairs = [(a, x) for a in (-20.5, -20.0, -3.0, -0.5, -1e-9, 0.0, 0.5, 0.5000001, 4.0) for x in [1e-12, 0.3, 9.0] + around(1.25)]
    pairs += [(a, x) for a in (2.5, 30.0, 160.0) for x in around(a)] + [(171.3, 500.0), (300.0, 2000.0), (1000.0, 9000.0)]
    for _ in range(160 * times):
        a = rng.choice([uniform(-3, 3), uniform(-30, 30), signed(spread(1e-10, 300)), rng.randint(-25, 5) + signed(spread(1e-5, 0.1))])
        pairs.append((short(a), short(rng.choice([spread(1e-8, 800), uniform(0, 3), abs(a) * uniform(0.7, 1.4)]))))
    errors = around(0.0625, 7.9375, 8, -8) + [1e-20, 26.0] + [short(uniform(-3, rng.choice([4, 27]))) for _ in range(60 * times)]
    return {
        "gamma": table(mp.gamma, reals()),
        "logGamma": table(lambda x: mp.loggamma(x).real, reals(-2.4570247382208006, 1e200)),
        "digamma": table(mp.digamma, reals(1.4616321449683623, -0.5040830082644554, 1e200)),
        "erfc": table(mp.erfc, [(x,) for x in errors]),
        "upperGamma": table(upper_gamma, pairs),
    }


def euler_maclaurin(s, a):
    with mp.extradps(int(-s * 2)):
        count = int(40 - s / 2)
        far, rising = a + count, s
        total = mp.fsum((a + k) ** -s for k in range(count)) + far**-s * (far / (s - 1) + 0.5)
        for k in range(2, 4 * count, 2):
            total += mp.bernoulli(k) / mp.factorial(k) * rising * far ** (1 - s - k)
            rising *= (s + k - 1) * (s + k)
        return total


def hurwitz(s, a, derivative=0):
    # mpmath's own function takes minutes here.
    if s < -30 or (s < 0 and a > 1e4):
        return mp.diff(lambda t: euler_maclaurin(t, a), s, derivative)
    # mpmath bounds the absolute error here, so a small value needs more digits.
    with mp.extradps(int(max(0, s * mp.log10(a + 1))) + 20):
        return mp.zeta(s, a, derivative)


def zeta(times):
    reals = around(1e-9, -1e-9, 54, -2, -20, -170) + [1 - 2**-53, 1 + 2**-52, -7.0, -15.0, -255.5]
    reals += [short(rng.choice([uniform(-3, 4), uniform(-250, 60), signed(spread(1e-12, 30))])) for _ in range(60 * times)]
    plane = [complex(0.5, float(mp.zetazero(k).imag)) for k in (1, 2, 100)]
    # The extremes between the trivial zeros, where the condition number is small.
    extremes = [float(mp.findroot(lambda s: mp.zeta(s, 1, 1) / mp.zeta(s), -k - 0.6)) for k in (5, 17, 61, 165, 231)]
    reals += extremes
    plane += [complex(s, 1e-4) for s in extremes]
    plane += [1 + 1e-12j, 1 + 1j, 0.5 + 100j, -4 + 1e-10j, 1e-8j, -1e-8 + 1e-8j, 2.46316 + 23.2983j, 0.5 + 2e4j, 500 + 3j]
    for _ in range(70 * times):
        plane.append(complex(short(rng.choice([uniform(-2, 3), uniform(-60, 60)])), short(signed(spread(1e-3, 3e3)))))

    def pairs():
        points = [(s, a) for s in (-12.000001, -12.0, -11.5, -2.0, -1e-7, 0.0, 0.999999, 1.000001) for a in (1e-9, 0.25, 1.0, 21.75, 22.5)]
        points += [(-2.5, 0.25), (-0.5, 0.06648959), (-230.5, 0.3), (300.0, 1.5), (2.0, 1e12), (-3.5, 1e12)]
        for _ in range(80 * times):
            s = rng.choice([uniform(-14, 2), uniform(-2, 8), uniform(-120, 60)])
            points.append((short(s), short(rng.choice([uniform(0, 2), spread(1e-6, 1e3), uniform(0, 30)]))))
        return points

    polynomials = [(3, 1e-30), (2, 0.21132486540518713), (5, 0.5000000001), (240, 0.3), (200, 12.25)]
    for _ in range(50 * times):
        x = rng.choice([uniform(-1, 2), signed(spread(1e-3, 1e3))])
        polynomials.append((rng.choice([rng.randint(0, 12), rng.randint(12, 150)]), short(x)))
    return {
        "zeta": table(mp.zeta, [(s,) for s in reals]),
        "zetaComplex": table(mp.zeta, [(s,) for s in plane]),
        "hurwitzZeta": table(hurwitz, pairs()),
        "hurwitzZetaDerivative": table(lambda s, a: hurwitz(s, a, 1), pairs()),
        "bernoulliNumber": table(mp.bernoulli, [(n,) for n in (0, 1, 2, 12, 30, 64, 66, 98, 100, 200, 250)]),
        "bernoulliPolynomial": table(mp.bernpoly, polynomials),
    }


def epstein_zeta(s, basis, shift, phase):
    """Crandall's formula with no reduction and no turned contour: extra digits and points pay for the cancellation."""
    d = len(basis)
    loss = float(mp.pi * abs(mp.im(s)) / 4)
    with mp.workdps(20 + int(loss / 2.3)):
        rows = mp.matrix(basis)
        volume = abs(mp.det(rows))
        split = volume ** (-mp.mpf(2) / d)

        def half(vectors, a, scale, centre, wave):
            limit = (46 + loss) / (mp.pi * scale)
            inverse = vectors**-1
            middle = inverse.T * centre
            reach = [mp.sqrt(limit) * mp.norm(inverse[:, i]) for i in range(d)]
            ranges = [range(int(mp.ceil(m - r)), int(mp.floor(m + r)) + 1) for m, r in zip(middle, reach)]
            columns = [[float(vectors[i, j]) for i in range(d)] for j in range(d)]
            near, rough = [float(x) for x in centre], float(limit)
            total = 0
            for n in itertools.product(*ranges):
                if sum((sum(k * v for k, v in zip(n, column)) - c) ** 2 for column, c in zip(columns, near)) > rough:
                    continue
                z = [mp.fdot(n, vectors[:, j]) for j in range(d)]
                x = mp.pi * scale * mp.fsum((p - c) ** 2 for p, c in zip(z, centre))
                total += mp.expjpi(-2 * mp.fdot(wave, z)) * (mp.expint(1 - a, x) if x else -1 / a)
            return total * scale**a

        x, y, a = mp.matrix(shift), mp.matrix(phase), s / 2
        direct = half(rows, a, split, x, y)
        dual = half((rows**-1).T, mp.mpf(d) / 2 - a, 1 / split, -y, x) * mp.expjpi(-2 * mp.fdot(x, y)) / volume
        return mp.mpc(mp.pi**a * mp.rgamma(a) * (direct + dual))


def epstein(times):
    """The condition number is left at 0: the tests ask for a flat relative error."""

    def row(s, d):
        sizes = [spread(0.5, 2) for _ in range(d)]
        basis = [[round(size * ((i == j) + uniform(-0.35, 0.35)), 3) for j in range(d)] for i, size in enumerate(sizes)]
        shift, phase = ([round(uniform(-2, 2), 3) * on for _ in range(d)] for on in (rng.random() < 0.6, rng.random() < 0.6))
        value = epstein_zeta(mp.mpmathify(s), basis, shift, phase)
        return [[plain(complex(s)), basis, shift, phase], plain(value), 0]

    rows = []
    for d, draws in ((1, 20), (2, 20), (3, 4), (4, 1)):
        exponents = [d + 1e-9, complex(d, 1e-7), -2.000001, d + 2.0, 1e-8, 39.9, 40.1, -40.5][: 8 if d < 4 else 1]
        exponents += [120.5, -90.3, 0.5 + 60j, 30 - 50j, -25 + 40j, complex(d + 4, 1e-3)] * (d < 3)
        for _ in range(draws * times):
            real = short(rng.choice([uniform(-6, 10), uniform(-45, 45)]))
            exponents += [short(uniform(-12, 14)), complex(real, short(signed(spread(0.01, 80 if d < 3 else 6))))]
        rows += [row(s, d) for s in exponents]
    return {"epsteinZeta": rows}


def main():
    families = {family.__name__: family for family in (bessel, gamma, zeta, epstein)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(families))
    parser.add_argument("--times", type=int, default=1)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--out", type=Path, default=Path(__file__).parents[2] / "packages/special/test/fixtures")
    options = parser.parse_args()
    for name in options.names:
        rng.seed(options.seed)
        blocks = ['"source": "recomputed with mpmath by tools/generate/special-fixtures.py"']
        for key, rows in families[name](options.times).items():
            blocks.append(f'"{key}": [\n' + ",\n".join(json.dumps(row, separators=(",", ":")) for row in rows) + "\n]")
        (options.out / f"{name}.json").write_text("{\n" + ",\n".join(blocks) + "\n}\n")


if __name__ == "__main__":
    main()

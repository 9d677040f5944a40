#!/usr/bin/env python3
"""Fits the polynomials and rational functions of the vector kernels. Needs mpmath.

Each fit is a weighted least-squares problem on Chebyshev points, solved at 60 digits and
reweighted until the error is nearly level. Coefficients print lowest order first.
"""
from mpmath import mp, mpf, matrix, lu_solve, cos, pi, exp, log, sqrt, erfc, npdf, ncdf, findroot, expm1, atanh, polyval

mp.dps = 60


def fit(title, f, low, high, top, bottom=0, weight=None, warp=lambda u: u, points=120):
    """Approximates f by a ratio of polynomials of degrees top and bottom."""
    low, high = mpf(low), mpf(high)
    xs = [low + (high - low) * warp((1 - cos(pi * (i + mpf(1) / 2) / points)) / 2) for i in range(points)]
    ys = [f(x) for x in xs]
    scale = [weight(x, y) if weight else 1 / abs(y) for x, y in zip(xs, ys)]
    level, below = [mpf(1)] * points, [mpf(1)] * points
    for step in range(14):
        rows = [s * sqrt(v) / d for s, v, d in zip(scale, level, below)]
        a = matrix([[w * x**k for k in range(top + 1)] + [-w * y * x**k for k in range(1, bottom + 1)]
                    for x, y, w in zip(xs, ys, rows)])
        solution = list(lu_solve(a.T * a, a.T * matrix([w * y for w, y in zip(rows, ys)])))
        p, q = solution[:top + 1], [mpf(1)] + solution[top + 1:]
        below = [polyval(q[::-1], x) for x in xs]
        errors = [abs(polyval(p[::-1], x) / d - y) * s for x, y, d, s in zip(xs, ys, below, scale)]
        if step > 3:
            total = sum(v * e for v, e in zip(level, errors))
            level = [v * e / total for v, e in zip(level, errors)]
    print(f"{title}: largest weighted error {float(max(errors)):.1e}")
    print("  top   ", ", ".join(repr(float(c)) for c in p))
    if bottom:
        print("  bottom", ", ".join(repr(float(c)) for c in q))


def upper_tail(z):
    return erfc(z / sqrt(2)) / 2


def quantile(t):
    """The z whose upper tail is exp(-t^2 / 2)."""
    return findroot(lambda z: log(upper_tail(z)) + t * t / 2, t - 1 / t)


square = lambda u: u * u
fit("2^r on [-1/2, 1/2], names", lambda r: 2**r, -0.5, 0.5, 7)
fit("tail(z) exp(z^2/2), names", lambda z: upper_tail(z) * exp(z * z / 2), 0, 14, 5, 6,
    weight=lambda z, y: 1 / y / (1 + (z / 5)**6), warp=square)
fit("exp(r) on [-ln 2 / 2, ln 2 / 2]", exp, -0.3466, 0.3466, 11)
fit("Mills ratio", lambda z: upper_tail(z) / npdf(z), 0, 40, 8, 9,
    weight=lambda z, y: 1 / y / (1 + (z / 9)**4), warp=square)
fit("(1 - exp(-h)) / h on [0, ln 2]", lambda h: -expm1(-h) / h, 0, 0.6932, 9)
fit("2 atanh(s) / s in s^2", lambda u: 2 * atanh(sqrt(u)) / sqrt(u), 0, 0.02944, 7)
fit("quantile in t = sqrt(-2 ln q)", quantile, 1.1774, 14.5, 8, 7, weight=lambda t, y: 1, warp=square)

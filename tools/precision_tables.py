"""Writes the high-precision tables that the special functions are tested against. Needs mpmath.

Run from the top of the repository: python3 tools/precision_tables.py
"""
import itertools
import pathlib

from mpmath import mp, mpf, ncdf, npdf, exp, expm1, log, sqrt, quad, findroot, inf, nstr

mp.dps = 40


def write(module, name, header, rows):
    path = pathlib.Path(module, "src/test/resources", name + ".csv")
    path.parent.mkdir(parents=True, exist_ok=True)
    lines = [",".join(repr(v) if isinstance(v, float) else nstr(v, 20) for v in row) for row in rows]
    path.write_text("\n".join([header, *lines]) + "\n")


def grid(low, high, count):
    return [round(low + (high - low) * i / (count - 1), 6) for i in range(count)]


def threshold(hazard):
    p, q = -expm1(-mpf(hazard)), exp(-mpf(hazard))
    z = findroot(lambda z: log(ncdf(-z)) - log(min(p, q)), sqrt(-2 * log(min(p, q))) - 1)
    return -z if p < q else z


def call(z):
    return npdf(z) - z * ncdf(-z)


def covariance(a1, b1, a2, b2, rho):
    """Conditions on the first variable, so it shares no formula with the code under test."""
    a1, b1, a2, b2, rho = map(mpf, (a1, b1, a2, b2, rho))
    s = sqrt(1 - rho**2)

    def second(x):
        if s == 0:
            return min(max(rho * x - a2, 0), b2 - a2)
        return s * (call((a2 - rho * x) / s) - call((b2 - rho * x) / s))

    kinks = {a1, b1} | {k / rho + d * s for k in (a2, b2) for d in (-4, 0, 4) if rho and a1 < k / rho + d * s < 12}
    product = quad(lambda x: min(x - a1, b1 - a1) * second(x) * npdf(x), sorted(kinks) + [inf])
    return product - (call(a1) - call(b1)) * (call(a2) - call(b2))


normal = [(z, ncdf(mpf(z))) for z in grid(-37.3, 8.1, 301)]
write("core", "normal", "z,cdf", normal)
write("simd", "normal", "z,cdf", [(z, ncdf(mpf(z))) for z in grid(-13.9, 8.1, 301)])
write("simd", "exp", "x,exp", [(x, exp(mpf(x))) for x in grid(-299.7, 699.1, 150) + grid(-3, 3, 150)])
write("simd", "log", "x,log", [(x, log(mpf(x))) for x in [10.0**e for e in grid(-299, 299, 150)] + grid(0.5, 2.1, 150)])
write("simd", "mills", "z,ratio", [(z, ncdf(-mpf(z)) / npdf(mpf(z))) for z in grid(0, 12, 240) + grid(12.1, 40, 60)])
write("simd", "threshold", "hazard,threshold", [(h, threshold(h)) for h in [10.0**e for e in grid(-44, 2, 200)] + grid(0.01, 3, 100)])
tranches = [(-0.5, 0.7), (0.0, 0.2), (2.5, 3.5), (-6.0, -4.0), (-3.0, 5.0)]
rhos = [-1.0, -0.999, -0.6, 0.0, 0.15, 0.5, 0.8, 0.95, 0.9999, 1.0]
mp.dps = 25
write("core", "tranche-covariance", "a1,b1,a2,b2,rho,covariance",
      [(*one, *other, rho, covariance(*one, *other, rho))
       for one, other in itertools.combinations_with_replacement(tranches, 2) for rho in rhos])

"""One payer swap under Hull-White on a flat curve, priced in closed form on each path: prints its profile as JSON."""
import json
import sys
import time

import numpy as np

# Enough paths for NumPy's overhead to vanish, and few enough for a date's bond prices to stay in the cache.
BLOCK = 4096


def profile(paths, times, rate, a, sigma, notional, fixed_rate, maturity, level):
    random = np.random.default_rng(1)
    payments = np.arange(1, 2 * maturity + 1) / 2
    duration = lambda term: -np.expm1(-a * term) / a
    integral_variance = lambda t: sigma**2 * (t - duration(t) - a * duration(t) ** 2 / 2) / a**2
    x_variance = lambda t: sigma**2 * -np.expm1(-2 * a * t) / (2 * a)

    def bond_terms(t, maturities):
        term = maturities - t
        convexity = integral_variance(term) - integral_variance(maturities) + integral_variance(t)
        return np.exp(convexity / 2 - rate * term), duration(term)

    x, integral, value = np.zeros(paths), np.zeros(paths), np.empty(paths)
    growth = np.full(paths, np.exp(rate / 2))
    rank = int(np.ceil(level * paths)) - 1
    points = []
    for before, t in zip([0.0] + times, times):
        step = t - before
        deviation = np.sqrt(x_variance(step))
        along = sigma**2 * duration(step) ** 2 / 2 / deviation
        first, second = random.standard_normal((2, paths))
        integral += duration(step) * x + along * first + np.sqrt(integral_variance(step) - along**2) * second
        x = np.exp(-a * step) * x + deviation * first

        left = payments[payments > t + 1e-9]
        value[:] = 0
        if len(left):
            scale, loading = bond_terms(t, left)
            if abs(left[0] - t - 0.5) < 1e-9:
                growth = np.exp(loading[0] * x) / scale[0]
            amounts = -notional * fixed_rate / 2 * scale
            amounts[-1] -= notional * scale[-1]
            for start in range(0, paths, BLOCK):
                some = slice(start, start + BLOCK)
                bonds = np.multiply.outer(-loading, x[some])
                np.exp(bonds, out=bonds)
                value[some] = amounts @ bonds + notional * scale[0] * growth[some] * bonds[0]

        exposure, negative = np.maximum(value, 0), np.maximum(-value, 0)
        deflator = np.exp(-rate * t - integral_variance(t) / 2 - integral)
        point = {}
        sides = {"ee": exposure, "ene": negative, "discountedEe": deflator * exposure, "discountedEne": deflator * negative}
        for name, side in sides.items():
            point[name] = side.mean()
            point[name + "Error"] = np.sqrt(max(side @ side / paths - point[name] ** 2, 0) / paths)
        exposure.partition(rank)
        points.append({**point, "pfe": exposure[rank], "es": exposure[rank + 1 :].mean()})
    return points


settings = json.loads(sys.argv[1])
started = time.process_time()
points = profile(**settings)
print(json.dumps({"seconds": time.process_time() - started, "points": points}))

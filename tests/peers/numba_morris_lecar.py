"""A threaded Numba loop for configs/systems/morris-lecar.ode. Debian: python3-numba.

usage (with Debian's own Python): command -p python3 numba_morris_lecar.py PATHS DURATION
Prints path-steps per second, compile time left out, and the mean frequency.
"""
import json
import sys
import time

import numba
import numpy as np


@numba.njit(fastmath=True)
def one_path(steps, vl, eps, sigma, dt):
    v, w, armed, first, last, count = -0.8, 0.3, True, 0, 0, 0
    for k in range(steps):
        fast = (1 + np.tanh(v / 0.36)) / 2 * (1 - v) + 0.1 * (vl - v) + w * (-2 - v)
        slow = eps * np.cosh((v + 0.2) / 0.52) * ((1 + np.tanh((v + 0.2) / 0.52)) / 2 - w)
        v, w = v + dt * fast + sigma * np.sqrt(dt) * np.random.standard_normal(), w + dt * slow
        if armed and v > 0.2:
            first, last, count, armed = (k if count == 0 else first), k, count + 1, False
        elif v < -0.5:
            armed = True
    return (last - first) * dt / max(count - 1, 1)


@numba.njit(parallel=True)
def mean_period(paths, steps, vl, eps, sigma, dt):
    periods = np.zeros(paths)
    for path in numba.prange(paths):
        periods[path] = one_path(steps, vl, eps, sigma, dt)
    return periods.mean()


paths, duration, dt = int(sys.argv[1]), float(sys.argv[2]), 0.05
mean_period(2, 10, 1.52, 2e-4, 0.03, dt)
start = time.perf_counter()
period = mean_period(paths, round(duration / dt), 1.52, 2e-4, 0.03, dt)
print(json.dumps({"steps_per_s": paths * duration / dt / (time.perf_counter() - start), "omega_e": 2 * np.pi / period}))

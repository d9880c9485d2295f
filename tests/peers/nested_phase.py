"""Delta_c of two-slow.ode with no fit, as a check on `sisr response --paired`. It takes about six minutes.

From each of many stationary states, pairs of copies give the phase and its slope in y at that very state.

usage, with Debian's python3-numba:
    /usr/bin/python3 tests/peers/nested_phase.py
"""
import math

import numba
import numpy as np

A, EPS, NOISE, DT = 1.1, 0.002, 0.03, 2e-4

# From `sisr simulate --system two-slow`.
OMEGA_E, D_E = 2.545, 0.129
PERIOD = math.tau / OMEGA_E

PATHS, STATES_PER_PATH, PAIRS, KICK = 40, 300, 32, 0.03
SETTLING_STEPS, STEPS_BETWEEN_STATES = 150_000, 1507

# Spikes are counted after so many periods, over two more.
WAIT = 1.5
HARMONICS = 6


@numba.njit(fastmath=True)
def step(x: float, y: float, z: float, deviate: float) -> tuple[float, float, float]:
    fast = DT / EPS * (x - x**3 / 3 - y - z) + math.sqrt(NOISE / EPS * DT) * deviate
    return x + fast, y + DT * (x + A), z + DT * (0.4 * x - 2 * z)


@numba.njit
def share_after(time: float) -> float:
    """How much of a triangular window lies after a spike."""
    into = max(time / PERIOD - WAIT, 0.0)
    return 1 - into**2 / 2 if into < 1 else (2 - into) ** 2 / 2


@numba.njit(fastmath=True)
def mean_count(x: float, y: float, z: float, is_armed: bool, deviates: np.ndarray) -> float:
    count = 0.0
    for index, deviate in enumerate(deviates):
        x, y, z = step(x, y, z, deviate)
        if is_armed and x > 1:
            count += share_after(index * DT)
        is_armed = x < -1 or (is_armed and x <= 1)
    return count


@numba.njit(parallel=True)
def phases_and_slopes() -> tuple[np.ndarray, np.ndarray]:
    """For each path, state and pair."""
    phases = np.zeros((PATHS, STATES_PER_PATH, PAIRS))
    slopes = np.zeros((PATHS, STATES_PER_PATH, PAIRS))
    for path in numba.prange(PATHS):
        np.random.seed(path)
        x, y, z, is_armed = -2.0, 0.0, 0.0, True
        for state in range(STATES_PER_PATH):
            for _ in range(STEPS_BETWEEN_STATES if state > 0 else SETTLING_STEPS):
                x, y, z = step(x, y, z, np.random.standard_normal())
                is_armed = x < -1 or (is_armed and x <= 1)
            for pair in range(PAIRS):
                deviates = np.random.standard_normal(int((WAIT + 2) * PERIOD / DT))
                up = mean_count(x, y + KICK, z, is_armed, deviates)
                down = mean_count(x, y - KICK, z, is_armed, deviates)
                phases[path, state, pair] = math.tau * ((up + down) / 2 - WAIT - 0.5)
                slopes[path, state, pair] = math.tau * (up - down) / (2 * KICK)
    return phases, slopes


def wave(phases: np.ndarray, harmonic: int) -> np.ndarray:
    """exp(-i n Theta), for each pair from the others of its state. Their scatter shrinks it, which is undone."""
    of_others = (phases.sum(axis=2, keepdims=True) - phases) / (PAIRS - 1)
    variance = phases.var(axis=2, ddof=1, keepdims=True) / (PAIRS - 1)
    return np.exp(-1j * harmonic * of_others + harmonic**2 * variance / 2)


def size_with_error(values: np.ndarray) -> str:
    of_paths = values.mean(axis=(1, 2))
    along = (of_paths * np.exp(-1j * np.angle(of_paths.mean()))).real
    return f"{along.mean():.3f} +- {along.std(ddof=1) / math.sqrt(PATHS):.3f}"


def swing_of_count(phases: np.ndarray, slopes: np.ndarray) -> float:
    """The oscillation that a kick leaves in the spike count, if the phase diffuses as unevenly as its density shows."""
    orders = np.arange(-HARMONICS, HARMONICS + 1)
    density = np.array([wave(phases, n).mean() for n in orders])
    z = np.array([(slopes * wave(phases, n)).mean() for n in orders])

    # The stationary flux, omega rho - (D rho)'/2, is the same at every phase.
    d_rho = np.array([2 * OMEGA_E * rho / (1j * n) if n else D_E for n, rho in zip(orders, density)])
    basis = np.exp(1j * np.outer(np.linspace(0, math.tau, 256, endpoint=False), orders))
    diffusion = np.fft.fft((basis @ d_rho) / (basis @ density)) / len(basis)

    # The extra count M at each phase starts as Z, and follows dM/dt = -omega M' + (D M')'/2. Spikes are at phase 0.
    spreading = np.outer(orders, orders) * diffusion[np.subtract.outer(orders, orders)] / 2
    rates, modes = np.linalg.eig(np.diag(-1j * OMEGA_E * orders) - spreading)
    first = np.argmin(abs(rates + 1j * OMEGA_E))
    return abs(np.linalg.solve(modes, z)[first] * modes[:, first].sum())


if __name__ == "__main__":
    phases, slopes = phases_and_slopes()
    print("Size of the mean of Z:", size_with_error(slopes))
    print("Delta_c:", size_with_error(slopes * wave(phases, 1)))
    print(f"Swing of the spike count: {swing_of_count(phases, slopes):.3f}")

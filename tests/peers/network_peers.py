"""Noisy Wang-Buzsaki neurons on a random graph, by Euler's method in a threaded Numba loop and in Brian2's standalone.

Each function returns the seconds of the run alone, with no compiling, and the mean frequency after its first fifth.
"""
import math
import tempfile
import time
from dataclasses import dataclass

import brian2 as b2
import numba
import numpy as np


@dataclass(frozen=True)
class Job:
    synaptic: bool
    dt: float
    duration: float
    size: int = 4096
    degree: int = 20
    mu: float = 0.001
    noise: float = 0.1

    @property
    def steps(self) -> int:
        return round(self.duration / self.dt)


def links(job: Job) -> tuple[np.ndarray, np.ndarray]:
    """The targets, in rising order, and the sources of an undirected graph."""
    ends = np.random.default_rng(1).integers(job.size, size=(job.size * job.degree // 2, 2))
    ends = np.unique(np.concatenate([ends, ends[:, ::-1]]), axis=0)
    ends = ends[ends[:, 0] != ends[:, 1]]
    return ends[:, 0].copy(), ends[:, 1].astype(np.int32)


def starting_voltages(job: Job) -> np.ndarray:
    return np.random.default_rng(2).uniform(-66, -55, job.size)


@numba.njit(parallel=True, fastmath=True)
def euler(v, starts, sources, synaptic, mu, noise, dt, steps):
    size = len(v)
    h, n, s, sums = np.full(size, 0.78), np.full(size, 0.09), np.zeros(size), np.zeros(size)
    armed, first, last, count = np.ones(size), np.zeros(size), np.zeros(size), np.zeros(size)
    for step in range(steps):
        sent = s if synaptic else v
        for i in numba.prange(size):
            total = 0.0
            for link in range(starts[i], starts[i + 1]):
                total += sent[sources[link]]
            sums[i] = total
        for i in numba.prange(size):
            u = v[i]
            felt = sums[i] * (-75 - u) if synaptic else sums[i] - (starts[i + 1] - starts[i]) * u
            am = 0.1 * (u + 35) / (1 - np.exp(-(u + 35) / 10))
            m = am / (am + 4 * np.exp(-(u + 60) / 18))
            rate = 1 - 35 * m**3 * h[i] * (u - 55) - 9 * n[i] ** 4 * (u + 90) - 0.1 * (u + 65) + mu * felt
            an = 0.01 * (u + 34) / (1 - np.exp(-(u + 34) / 10))
            h[i] += dt * 5 * (0.07 * np.exp(-(u + 58) / 20) * (1 - h[i]) - h[i] / (1 + np.exp(-(u + 28) / 10)))
            n[i] += dt * 5 * (an * (1 - n[i]) - 0.125 * np.exp(-(u + 44) / 80) * n[i])
            s[i] += dt * (12 * (1 - s[i]) / (1 + np.exp(-u / 2)) - s[i] / 10)
            v[i] = u + dt * rate + np.sqrt(noise * dt) * np.random.standard_normal()
            if armed[i] and v[i] > 0:
                armed[i] = 0
                if step > steps // 5:
                    first[i], last[i], count[i] = (step if count[i] == 0 else first[i]), step, count[i] + 1
            elif v[i] < -40:
                armed[i] = 1
    return 2 * np.pi * np.maximum(count - 1, 0).sum() / max((last - first).sum() * dt, dt)


def in_numba(job: Job) -> tuple[float, float]:
    targets, sources = links(job)
    starts = np.searchsorted(targets, np.arange(job.size + 1))
    euler(starting_voltages(job), starts, sources, job.synaptic, job.mu, job.noise, job.dt, 2)
    start = time.perf_counter()
    frequency = euler(starting_voltages(job), starts, sources, job.synaptic, job.mu, job.noise, job.dt, job.steps)
    return time.perf_counter() - start, frequency


def in_brian2(job: Job, threads: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as build:
        b2.set_device("cpp_standalone", directory=build)
        b2.device.reinit()
        b2.device.activate(directory=build)
        b2.prefs.devices.cpp_standalone.openmp_threads = threads
        b2.defaultclock.dt = job.dt * b2.ms
        group = b2.NeuronGroup(
            job.size,
            """dv/dt = (1 - 35*m**3*h*(v-55) - 9*n**4*(v+90) - 0.1*(v+65) + mu*felt)/ms : 1
               dh/dt = 5*(0.07*exp(-(v+58)/20.0)*(1-h) - h/(1+exp(-(v+28)/10.0)))/ms : 1
               dn/dt = 5*(0.1/exprel(-0.1*(v+34))*(1-n) - 0.125*exp(-(v+44)/80.0)*n)/ms : 1
               ds/dt = (12*(1-s)/(1+exp(-v/2.0)) - s/10.0)/ms : 1
               am = 1/exprel(-0.1*(v+35)) : 1
               m = am/(am+4*exp(-(v+60)/18.0)) : 1
               felt : 1""",
            threshold="v > 0", refractory="v > -40", method="euler", namespace={"mu": job.mu, "noise": job.noise},
        )

        # With xi in the equations, Brian2 multiplies them out, which is slow and loses all digits near v = -35.
        group.run_regularly("v += sqrt(noise*dt/ms)*randn()", when="after_groups")
        group.v, group.h, group.n = starting_voltages(job), 0.78, 0.09
        term = "s_pre*(-75-v_post)" if job.synaptic else "v_pre-v_post"
        synapses = b2.Synapses(group, group, f"felt_post = {term} : 1 (summed)")
        targets, sources = links(job)
        synapses.connect(i=sources, j=targets)
        spikes = b2.SpikeMonitor(group)
        b2.Network(group, synapses, spikes).run(job.duration * b2.ms)
        trains = [times / b2.ms for times in spikes.spike_trains().values()]
        intervals = np.concatenate([np.diff(times[times > job.duration / 5]) for times in trains])
        return b2.device._last_run_time, math.tau / intervals.mean()

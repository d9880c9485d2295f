"""Times `sisr network` beside Numba and Brian2, and prints the rows of docs/performance.md.

usage, with Debian's python3-numba, python3-brian, python3-dev, g++ and time, on an idle machine:
    /usr/bin/python3 tests/peers/network.py SISR
"""
import json
import os
import subprocess
import sys
from dataclasses import replace

from network_peers import Job, in_brian2, in_numba

DURATION = 1000
PEER_DURATION = 200
REPEATS = 3

# The longest of 0.005, 0.0025, ... at which Euler's frequency is within 1%, and one at which Heun's is.
EULER_STEP = 0.0025
HEUN_STEP = 0.045


def in_sisr(job: Job, method: str, topology: str = "random") -> tuple[float, float, float]:
    """The seconds of the whole command, with its pilots and its checks of the step; the frequency; and the peak MB."""
    formula = "v: s_pre*(esyn-v)" if job.synaptic else "v: v_pre-v"
    options = (f"--system wang-buzsaki --add-noise v={job.noise} --topology {topology} --size {job.size} --json "
               f"--degree {job.degree} --mu {job.mu} --method {method} --dt {job.dt} --duration {job.duration}")
    command = ["/usr/bin/time", "-f", "%e %M", sys.argv[1], "network", "--coupling", formula, *options.split()]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    seconds, kilobytes = map(float, done.stderr.split()[-2:])
    return seconds, json.loads(done.stdout)["frequency_mean"], kilobytes / 1024


def best_of_sisr(name: str, job: Job, method: str, numba_pace: float) -> None:
    """The peers' times leave out compiling, so the second row leaves out what a run of no length takes."""
    seconds, frequency, _ = min(in_sisr(job, method) for _ in range(REPEATS))
    start_up = min(in_sisr(replace(job, duration=1), method)[0] for _ in range(REPEATS))
    row(f"{name}, whole command", job, seconds, frequency, numba_pace)
    row(f"{name}, after start-up", job, seconds - start_up, frequency, numba_pace)


def row(name: str, job: Job, seconds: float, frequency: float, numba_pace: float | None = None) -> float:
    """Prints it, and returns the seconds for a unit of time."""
    pace = seconds / job.duration
    gain = f"{numba_pace / pace:.1f}" if numba_pace else ""
    rate = job.size * job.steps / seconds
    print(f"| {name}, dt = {job.dt} | {rate:.2e} | {1000 * pace:.3g} | {gain} | {frequency:.4f} |", flush=True)
    return pace


def compare(synaptic: bool) -> None:
    print(f"| {'Synapses' if synaptic else 'Gap junctions'} | Node-steps a second | Seconds to t = 1000 "
          "| Times Numba | Frequency |")
    job = Job(synaptic, dt=0.01, duration=DURATION)
    short = replace(job, duration=PEER_DURATION)
    pace = row("Numba, Euler", short, *min(in_numba(short) for _ in range(REPEATS)))
    row("Brian2, Euler", short, *in_brian2(short, os.cpu_count() or 1), pace)
    best_of_sisr("sisr, Euler", job, "euler", pace)

    fine, coarse = replace(short, dt=EULER_STEP), replace(job, dt=HEUN_STEP)
    pace = row("Numba, Euler", fine, *in_numba(fine))
    best_of_sisr("sisr, Heun", coarse, "heun", pace)
    exact = replace(job, dt=0.04)
    row("sisr, rk4", exact, *in_sisr(exact, "auto")[:2], pace)


def scale() -> None:
    print("| Graph | Nodes | Degree | Seconds | Peak MB |")
    graphs = [("random", 4096, 20), ("random", 40960, 20), ("ring", 4096, 20), ("ring", 4096, 2000)]
    for topology, size, degree in graphs:
        job = Job(True, HEUN_STEP, DURATION, size, degree, mu=0.02 / degree)
        seconds, _, memory = in_sisr(job, "heun", topology)
        print(f"| {topology} | {size} | {degree} | {seconds:.3g} | {memory:.0f} |", flush=True)


if __name__ == "__main__":
    compare(synaptic=False)
    compare(synaptic=True)
    scale()

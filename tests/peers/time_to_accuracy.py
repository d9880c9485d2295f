"""Draws the error of omega_e against the time of the whole process, for each method at the paper's parameters.

usage, with Debian's python3-matplotlib, on an idle machine:
    /usr/bin/python3 tests/peers/time_to_accuracy.py SISR docs/time-to-accuracy.png
"""
import json
import math
import subprocess
import sys
import time

from matplotlib import pyplot

SISR, PICTURE = sys.argv[1:]

# The bias comes from a run this many times as long as the default one, which is the one that is timed.
LONGER = 16
STEPS_PER_EPS = {"euler": [4, 10, 25], "heun": [2, 2.5, 4]}


def run(*words: object) -> tuple[float, dict[str, float]]:
    start = time.perf_counter()
    output = subprocess.run([SISR, *map(str, words), "--json"], capture_output=True, check=True).stdout
    return time.perf_counter() - start, json.loads(output)


def seconds(*words: object) -> float:
    return min(run(*words)[0] for _ in range(3))


exact = run("fokker-planck")[1]
figure, axes = pyplot.subplots(figsize=(6.4, 4), layout="constrained")
for method, counts in STEPS_PER_EPS.items():
    times, biases, errors = [], [], []
    for count in counts:
        command = ["simulate", "--method", method, "--dt", 1e-4 / count]
        long = run(*command, "--duration", 200 * LONGER)[1]
        times.append(seconds(*command))
        biases.append(100 * abs(long["omega_e"] / exact["omega_e"] - 1))
        errors.append(100 * long["omega_e_se"] / exact["omega_e"])
        axes.annotate(f"ε/{count}", (times[-1], biases[-1]), xytext=(6, 4), textcoords="offset points")
        print(f"{method}, eps/{count}: {times[-1]:.2f} s, {biases[-1]:.4f}% ± {errors[-1]:.4f}%")
    axes.errorbar(times, biases, errors, marker="o", label=method)

axes.axhline(errors[-1] * math.sqrt(LONGER), color="grey", linestyle="--", label="standard error of the timed run")
axes.plot(seconds("kinetic"), 100 * abs(run("kinetic")[1]["omega_e"] / exact["omega_e"] - 1), "s", label="kinetic")
axes.plot(seconds("fokker-planck"), 100 * exact["omega_e_error"] / exact["omega_e"], "D",
          label="fokker-planck, its own bound")
axes.set(xscale="log", yscale="log", xlabel="Seconds", ylabel="Error of ω$_e$, %", xlim=(0.1, 6))
axes.legend(loc="upper left", fontsize=8)
figure.savefig(PICTURE, dpi=130)

"""Holds the measured phase model against the full model, and prints the table of docs/measured.md.

    python3 tests/measured-phase.py SISR
"""
import csv
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

SYSTEMS = {
    "two-slow": "--system two-slow --input y",
    "Hodgkin–Huxley, v=80": "--system hodgkin-huxley --set iapp=6 --add-noise v=80",
    "Hodgkin–Huxley, v=25": "--system hodgkin-huxley --set iapp=6 --add-noise v=25",
}

# Each is μ Δ_c as a share of ω_e, which is half the width of the tongue.
STRENGTHS = [0.02, 0.05, 0.1]

# In shares of Δ_c.
DETUNINGS = [-1.5, -0.75, 0, 0.75, 1.5]


def sisr(options: str, *more: str) -> dict:
    done = subprocess.run([sys.argv[1], *options.split(), *more, "--json"], capture_output=True, text=True, check=True)
    return json.loads(done.stdout)


def pair_density(options: str, measurement: str) -> tuple[list[float], str]:
    with tempfile.TemporaryDirectory() as folder:
        found = sisr(f"coupled {options}", "--measurement", measurement, "--out", folder)
        with Path(folder, "coupled_density.csv").open() as file:
            return [float(row["density"]) for row in csv.DictReader(file)], found["warning_codes"]


def total_variation(one: list[float], other: list[float]) -> float:
    return sum(abs(p - q) for p, q in zip(one, other)) * math.pi / len(one)


def compare(name: str, system: str, folder: str) -> None:
    found = sisr(f"response --paired {system}", "--out", folder)
    print(f"{name}: ω_e {found['omega_e']:.4g}, CV {found['period_cv']:.2g}, "
          f"Δ_c {found['delta_c']:.4g} ± {found['delta_c_se']:.2g} {found['warning_codes']}")
    period = math.tau / found["omega_e"]
    for strength in STRENGTHS:
        mu = strength * found["omega_e"] / found["delta_c"]
        common = f"{system} --sensitivity measured --mu {mu} --duration {200 * period}"
        gaps, peak, codes = [], 0.0, set()
        for detuning in DETUNINGS:
            forced = f"forced {common} --detuning {detuning * found['delta_c']} --paths 512"
            full, phase = (sisr(f"{forced} --model {model}", "--measurement", folder) for model in ("full", "phase"))
            gaps.append(abs(full["vector_strength"] - phase["vector_strength"]))
            peak = max(peak, full["vector_strength"])
            codes.update(phase["warning_codes"].split())
        warned = " ".join(sorted(codes - {"not_locked", "swamped_force"}))
        print(f"| {name} | {strength:.0%} | {mu:.2g} | {peak:.2f} | {max(gaps):.3f} | {warned} |", flush=True)

    weak = sisr(f"coupled {system} --model averaged --quick", "--measurement", folder)["mu"]
    for factor in (1, 4, 16):
        common = f"{system} --sensitivity measured --mu {factor * weak} --duration {200 * period}"
        (full, _), (phase, warned) = (pair_density(f"{common} --model {model}", folder) for model in ("full", "phase"))
        flat = [1 / math.tau] * len(full)
        print(f"| {name} | {factor * weak:.2g} | {total_variation(full, flat):.3f} "
              f"| {total_variation(full, phase):.3f} | {warned} |", flush=True)


if __name__ == "__main__":
    for name, system in SYSTEMS.items():
        with tempfile.TemporaryDirectory() as folder:
            compare(name, system, folder)

"""Prints the map of docs/accuracy.md, and fails if a method that gave no warning misses its bound.

The reference at each point is the Fokker-Planck solver. Where that warns or has no answer, it is the full model at a
quarter of its default step, with another seed.
usage: python3 tests/validity-map.py SISR
"""
import json
import math
import subprocess
import sys
from dataclasses import dataclass

SISR = sys.argv[1]
A_VALUES = [0, 0.9, 1.01, 1.1, 1.3, 1.6]
NOISES = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1]
PATHS_BY_EPS = {1e-4: 128, 1e-3: 512, 0.01: 2048, 0.1: 2048}


@dataclass
class Method:
    letter: str
    verb: str
    bounds: dict[str, float]


@dataclass
class Result:
    values: dict[str, float | None]
    message: str

    @property
    def doubted(self) -> bool:
        return "warning:" in self.message or not self.values


METHODS = [
    Method("S", "simulate", {"omega_e": 0.01, "D_e": 0.1}),
    Method("H", "simulate --method heun", {"omega_e": 0.01, "D_e": 0.1}),
    Method("K", "kinetic", {"omega_e": 0.01, "D_e": 0.1}),
    Method("D", "dmc", {"omega_e": 0.1}),
    Method("F", "fptd", {"omega_e": 0.1, "D_e": 0.5}),
]


def run(*words: object) -> Result:
    done = subprocess.run([SISR, *map(str, words), "--json"], capture_output=True, text=True)
    values = json.loads(done.stdout or "{}")
    if "omega_h" in values:
        values["omega_e"] = values["omega_h"]
    return Result(values, done.stderr)


def miss(result: Result, reference: Result, key: str) -> float:
    """How far off it is beyond four standard errors, as a share of the reference."""
    value, truth = result.values[key], reference.values[key]
    if value is None or not truth:
        return 0
    error = math.hypot(result.values.get(key + "_se") or 0, reference.values.get(key + "_se") or 0)
    return max(abs(value - truth) - 4 * error, 0) / truth


def cell(a: float, eps: float, noise: float, worst: dict[tuple[str, str], float]) -> str:
    neuron = ["--a", a, "--eps", eps, "--noise", noise]
    size = ["--paths", PATHS_BY_EPS[eps]]
    results = {method.verb: run(*method.verb.split(), *neuron, *(size if "simulate" in method.verb else []))
               for method in METHODS}
    simulated = results["simulate"]
    if simulated.values["spike_count"] == 0:
        return "·"
    if any("rests at its fixed point" in result.message for result in results.values()):
        sys.exit(f"A theory calls a neuron silent that fires: {neuron}")

    solved = run("fokker-planck", *neuron)
    finer = ["--dt", (simulated.values["dt"] or 0) / 4, "--seed", 2]
    reference = run("simulate", *neuron, *size, *finer) if solved.doubted else solved
    trusted = [method for method in METHODS if not results[method.verb].doubted]
    for method in trusted:
        for key in method.bounds:
            worst[method.verb, key] = max(worst.get((method.verb, key), 0), miss(results[method.verb], reference, key))
    letters = "".join(method.letter for method in trusted)
    return ("" if solved.doubted else "P") + ("s" if simulated.doubted else "") + letters


def main() -> None:
    worst: dict[tuple[str, str], float] = {}
    print("| ε | a | " + " | ".join(f"D = {noise}" for noise in NOISES) + " |")
    print("|---" * (len(NOISES) + 2) + "|")
    for eps in PATHS_BY_EPS:
        for a in A_VALUES:
            cells = [cell(a, eps, noise, worst) for noise in NOISES]
            print(f"| {eps} | {a} | " + " | ".join(cells) + " |", flush=True)

    checks = [(method.verb, key, bound) for method in METHODS for key, bound in method.bounds.items()]
    for verb, key, bound in checks:
        print(f"{verb}, {key}: at most {worst[verb, key]:.2%} off, against a bound of {bound:.0%}")
    sys.exit(any(worst[verb, key] > bound for verb, key, bound in checks))


main()

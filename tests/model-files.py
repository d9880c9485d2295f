#!/usr/bin/env python3
"""Tries sisr on every .ode file under a folder, beside XPPAUT, and prints the counts of docs/published.md.

    python3 tests/model-files.py SISR FOLDER [trace] [simulate] [adjoint] [speed]

With no part named it runs them all. Each file gets a line. Run `speed` on an idle machine.
"""

import json
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SECONDS = 60
XPPAUT_SECONDS = 90
AGREEMENT = 0.01
WARNED = {"sensitive", "equal_steps", "ode_order", "ode_random_start"}

# CVODE may step over a pulse, and its rows may be too far apart to show a spike. Formulas out of order, whose values
# are stale, upset any adaptive method. So a file that disagrees is tried again: with a method, and rows in all.
TIGHT = [
    ("meth=cvode,tol=1e-10,atol=1e-12", 5e4),
    ("meth=83dp,tol=1e-10,atol=1e-12", 5e4),
    ("meth=rungekutta", 3e5),
    ("meth=cvode,tol=1e-10,atol=1e-12", 5e6),
]

# XPPAUT misses a global on whose time a step lands exactly, so its steps are no round numbers.
UNROUND = 0.987654321
UNLIMITED = "bound=1e15,maxstor=9000000,trans=-1e30,range=0,output=output.dat"


@dataclass
class Run:
    code: int
    results: dict[str, Any]
    errors: str
    seconds: float

    @property
    def last_words(self) -> str:
        return self.errors.strip().rpartition("\n")[2][:150]


def sisr(verb: str, file: Path, *options: str) -> Run:
    start = time.monotonic()
    command = [sys.argv[1], verb, "--system", str(file), "--json", *options]
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=SECONDS, check=False)
    except subprocess.TimeoutExpired:
        return Run(-1, {}, "timed out", SECONDS)
    return Run(done.returncode, json.loads(done.stdout or "{}"), done.stderr, time.monotonic() - start)


def xppaut(file: Path, options: str, name: str, total: float) -> tuple[list[float], float]:
    """The values of one variable, or none if XPPAUT does not get to the end, and the seconds that it took."""
    text = re.split(r"(?im)^\s*d(?:one)?\s*$", file.read_text(encoding="latin-1"))[0]
    text = re.sub(r"(?im)^\s*(only\s|out\w*=\S+\.dat).*$", "", text)
    text = re.sub(r"(?i)\b(njmp|output)\s*=\s*[^\s,]+", "nout=1", text)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.ode").write_text(f"{text}\n@ {UNLIMITED},{options}\nonly t,{name}\ndone\n", encoding="latin-1")
        start = time.monotonic()
        try:
            command = ["xppaut", "a.ode", "-silent"]
            subprocess.run(command, cwd=folder, input=b"", capture_output=True, timeout=XPPAUT_SECONDS, check=False)
            rows = [line.split() for line in Path(folder, "output.dat").read_text().splitlines()]
        except (subprocess.TimeoutExpired, FileNotFoundError):
            return [], time.monotonic() - start
        is_whole = len(rows) > 1 and float(rows[-1][0]) - float(rows[0][0]) > 0.99 * total
        return [float(row[1]) for row in rows] if is_whole else [], time.monotonic() - start


def count_spikes(values: list[float]) -> int:
    """By the rule of docs/published.md for a voltage in millivolts, or else by prominence alone."""
    is_voltage = -120 <= min(values) <= -25
    rise = max(0.2 * (max(values) - min(values)), 10 if is_voltage else 0)
    count, is_up, extreme = 0, False, values[0]
    for value in values:
        if is_up and value < extreme - rise:
            is_up, extreme = False, value
        elif not is_up and value > extreme + rise and (value > -30 or not is_voltage):
            count, is_up, extreme = count + 1, True, value
        extreme = max(extreme, value) if is_up else min(extreme, value)
    return count - (is_up and not is_voltage)


def compare(file: Path, facts: dict[str, Any], trace: Run) -> str:
    name = facts["spike_variable"]
    low, high = (trace.results[f"{end}_{name.lower()}"] for end in ("min", "max"))
    spikes = trace.results["spike_count"]
    verdict = "XPPAUT does not run it"
    for method, rows in TIGHT:
        step = UNROUND * max(min(facts["dt"], facts["total"] / rows), facts["total"] / rows / 4)
        values, seconds = xppaut(file, f"{method},dt={step},nout=1", name, facts["total"])
        if seconds >= XPPAUT_SECONDS:
            break
        if not values:
            continue
        theirs = count_spikes(values)
        reach = AGREEMENT * (max(values) - min(values)) + 1e-6 * abs(values[0])
        is_same_range = max(abs(low - min(values)), abs(high - max(values))) <= reach

        # A hump that does not feed itself is no spike, which the values alone cannot tell.
        is_hump = spikes == 0 and theirs < 3 and not -120 <= min(values) <= -25
        if is_same_range and (is_hump or abs(spikes - theirs) <= AGREEMENT * theirs):
            return "agrees"
        kind = "differs with a warning" if WARNED & set(trace.results.get("warning_codes", "").split()) else "differs"
        verdict = f"{kind}: {low} to {high} with {spikes} spikes, for {min(values)} to {max(values)} with {theirs}"
    return verdict


def simulate(file: Path, trace: Run) -> str:
    run = sisr("simulate", file)
    codes = run.results.get("warning_codes", "").split()
    codes = [code for code in codes if not code.startswith("ode_")]
    if run.code != 0:
        return f"{'is refused' if run.code > 0 else 'takes too long'}: {run.last_words}"
    if codes:
        return f"warns: {' '.join(codes)}"
    period = run.results["burst_period"] or 6.283185307179586 / run.results["omega_e"]

    # The trace's period may hold several unequal intervals.
    seen = trace.results.get("period")
    is_same = seen is not None and abs(seen / period / max(round(seen / period), 1) - 1) < AGREEMENT
    return "has the trace's period" if is_same else f"has another period: {period} for {seen}"


def adjoint(file: Path, trace: Run) -> str:
    held = re.search(r"--at-time [^ ,]+", trace.results["remark"])
    options = held.group().split() if held else []
    run = sisr("adjoint", file, *options)
    if run.code != 0:
        longer = sisr("trace", file, *options, "--duration", str(16 * trace.results["duration"])).results.get("regime")
        if longer is None:
            return f"gives none, and a longer trace gives no verdict: {run.last_words}"
        if longer not in ("periodic", "bursting"):
            return f"has no lasting rhythm to find: {longer}, {run.seconds:.1f} s, {run.last_words}"
    if run.code != 0:
        return f"gives none: {run.seconds:.1f} s, {run.last_words}"
    return f"gives a period: {run.results['period']:.6g} beside {trace.results['period']:.6g}, {run.seconds:.1f} s"


def speed(file: Path, facts: dict[str, Any], trace: Run) -> str:
    values, seconds = xppaut(file, "meth=cvode", facts["spike_variable"], facts["total"])
    if not values:
        return "XPPAUT does not run it"
    verb = "is" if trace.seconds <= 2 * seconds + 0.5 else "is not"
    return f"{verb} within the limit: {trace.seconds:.2f} s for {seconds:.2f} s"


def judge(file: Path, parts: list[str]) -> dict[str, str]:
    described = sisr("describe", file)
    if described.code != 0:
        return {"file": f"is refused: {described.last_words}"}
    facts = described.results
    trace = sisr("trace", file)
    if trace.code != 0:
        return {"file": "is read", "trace": f"fails: {trace.last_words}"}
    verdicts = {"file": f"is read: {trace.results['regime']}, {trace.seconds:.1f} s"}
    if "trace" in parts and not facts["noisy"]:
        verdicts["trace"] = compare(file, facts, trace)
    if "simulate" in parts:
        verdicts["simulate"] = simulate(file, trace)
    if "adjoint" in parts and trace.results.get("regime") in ("periodic", "bursting") and not facts["noisy"]:
        verdicts["adjoint"] = adjoint(file, trace)
    if "speed" in parts and not facts["noisy"]:
        verdicts["speed"] = speed(file, facts, trace)
    return verdicts


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    counts: Counter[str] = Counter()
    for file in sorted(Path(sys.argv[2]).rglob("*.ode")):
        verdicts = judge(file, sys.argv[3:] or ["trace", "simulate", "adjoint", "speed"])
        print(file.name, *(f"{part} {verdict}" for part, verdict in verdicts.items()), sep="\t", flush=True)
        counts.update(f"{part} {verdict.partition(':')[0]}" for part, verdict in verdicts.items())
    for verdict, count in sorted(counts.items()):
        print(f"{count:4} {verdict}")


if __name__ == "__main__":
    main()

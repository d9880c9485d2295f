"""Times whole sisr commands beside Numba, Brian2 and XPPAUT, and checks that all four agree on omega_e.

usage, with Debian's python3-numba, python3-brian, python3-dev, g++ and xppaut, on an idle machine:
    /usr/bin/python3 tests/peers/compare.py SISR
"""
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
SISR = os.path.abspath(sys.argv[1])
DT = 1e-5
NARROW = {"DOTNET_EnableAVX512": "0"}


def run(*command: object, cwd: str | None = None, env: dict[str, str] | None = None) -> tuple[float, float, str]:
    """Returns the wall time in seconds, the peak memory in MB and the output."""
    start = time.perf_counter()
    child = subprocess.Popen([str(word) for word in command], cwd=cwd, env=os.environ | (env or {}), text=True,
                             stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    output = child.stdout.read() if child.stdout else ""
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024, output


def median(tool: str, arguments: str, repeats: int, env: dict[str, str] | None = None) -> tuple[float, float, str]:
    def once() -> tuple[float, float, str]:
        with tempfile.TemporaryDirectory() as folder:
            return run(tool, *arguments.split(), "--json", cwd=folder, env=env)

    return sorted(once() for _ in range(repeats))[repeats // 2]


def ours(arguments: str, steps: float = 0, repeats: int = 1) -> dict[str, float]:
    """Prints the median of the repeats at both widths."""
    seconds, memory, output = median(SISR, arguments, repeats)
    narrow = median(SISR, arguments, repeats, NARROW)[0]
    rates = f"{steps / seconds:.1e}, {steps / narrow:.1e}" if steps else ""
    print(f"| `sisr {arguments}` | {seconds:.3g} | {narrow:.3g} | {memory:.0f} | {rates} |", flush=True)
    return json.loads(output) | {"steps_per_s": steps / seconds, "narrow_steps_per_s": steps / narrow}


def script(name: str, paths: int, duration: int, env: dict[str, str] | None = None) -> tuple[float, float, float]:
    """Returns path-steps a second, omega_e and the time that it was measured over.

    The ends of a path hold no whole interval.
    """
    result = json.loads(run(sys.executable, HERE / name, paths, duration, env=env)[2])
    return result["steps_per_s"], result["omega_e"], paths * (duration - 5)


def xppaut() -> tuple[float, float, float]:
    with tempfile.TemporaryDirectory() as folder:
        seconds = run("xppaut", HERE / "xppaut_path.ode", "-silent", cwd=folder)[0]
        rows = [[float(cell) for cell in line.split()] for line in Path(folder, "output.dat").read_text().splitlines()]
    spikes = [after[0] for before, after in zip(rows, rows[1:]) if before[1] < 0 < after[1]]
    return 200 / DT / seconds, 2 * math.pi * (len(spikes) - 1) / (spikes[-1] - spikes[0]), spikes[-1] - spikes[0]


def empty_program() -> float:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "Program.cs").write_text("return 0;")
        Path(folder, "empty.csproj").write_text(
            '<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><OutputType>Exe</OutputType>'
            "<TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>")
        run("dotnet", "build", "-c", "Release", "-o", "out", "--disable-build-servers", cwd=folder)
        return sorted(run(Path(folder, "out", "empty"))[0] for _ in range(21))[10]


print("| Command | Seconds, 512 bits | 256 bits | Peak MB | Path-steps a second |\n|---|---|---|---|---|")
job = ours("simulate", 512 * 200 / DT, 3)
ours("simulate --threads 1", 512 * 200 / DT)
ours("simulate --paths 1 --duration 2000", 2000 / DT)
ours("simulate --duration 1000", 512 * 1000 / DT)
ours("simulate --duration 1000 --system fhn --method euler --dt 1e-5 --precision single", 512 * 1000 / DT)
ours("simulate --dt 4e-6")
ours("simulate --method heun", repeats=3)
ours("coupled --duration 500", 512 * 500 / DT)
ours("reproduce")
ours("reproduce --method heun")
ours("reproduce --quick")
ours("figure all --model jump")
ours("fokker-planck", repeats=3)
ours("kinetic", repeats=3)
ours("dmc", repeats=21)
print(f"| An empty .NET program | {empty_program():.3g} | | | |")

print(f"\n| Peer | Path-steps a second | sisr is faster by: 512 bits, 256 bits "
      f"| omega_e, against our {job['omega_e']:.4f} |\n|---|---|---|---|")
agree = True
for peer, (rate, omega, observed) in {
    "Numba, 64 paths to t = 60": script("numba_ensemble.py", 64, 60),
    "Numba, one path and thread": script("numba_ensemble.py", 1, 1000, {"NUMBA_NUM_THREADS": "1"}),
    "Brian2, 256 paths to t = 12": script("brian2_ensemble.py", 256, 12),
    "XPPAUT, one path": xppaut(),
}.items():
    error = math.hypot(math.sqrt(job["D_e"] / observed), job["omega_e_se"])
    agree &= abs(omega - job["omega_e"]) < 4 * error
    print(f"| {peer} | {rate:.2e} | {job['steps_per_s'] / rate:.0f}, {job['narrow_steps_per_s'] / rate:.0f} "
          f"| {omega:.4f} ± {error:.4f} |")

print("\n| Morris-Lecar, dt = 0.05 | Path-steps a second | sisr is faster by | omega_e |\n|---|---|---|---|")
numba = json.loads(run(sys.executable, HERE / "numba_morris_lecar.py", 128, 200000)[2])
print(f"| Numba, 128 paths to t = 2e5 | {numba['steps_per_s']:.2e} | | {numba['omega_e']:.7f} |")
for bits, env in {"": {}, ", 256 bits": NARROW}.items():
    for precision in ("double", "single"):
        options = f"--system morris-lecar --method euler --dt 0.05 --duration 1e6 --precision {precision} --json"
        seconds, _, output = run(SISR, "simulate", *options.split(), env=env)
        result, rate = json.loads(output), 512 * 1e6 / 0.05 / seconds
        agree &= abs(result["omega_e"] - numba["omega_e"]) < 4 * math.sqrt(result["D_e"] / (128 * 195000))
        print(f"| sisr, 512 paths to t = 1e6, {precision}{bits} | {rate:.2e} "
              f"| {rate / numba['steps_per_s']:.1f} | {result['omega_e']:.7f} |")
sys.exit(0 if agree else "A peer's omega_e is more than four standard errors from ours.")

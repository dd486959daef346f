#!/usr/bin/env python3
"""The benchmark: builds borel, installs its peers, checks that the answers agree, and prints ratios.

Each time for borel is that of a whole `borel check --json` process, the best of a few runs. A
peer's time is that of its solver alone, for the stationary distribution.
"""
import argparse
import json
import os
import subprocess
import sys
import time
import venv
from dataclasses import dataclass
from pathlib import Path

import latency

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
WORK = TARGET / "bench"
BINARY = TARGET / "release" / "borel"
PACKAGES = {"flint": "python-flint==0.9.0", "storm": "stormpy==2.0.0"}
PRESERVING = {"oblivious", "group", "cipher", "times", "composed"}

LARGE = [("random", 10_000), ("lookahead", 10_000), ("oblivious", 1_000_000), ("group", 1_000_000),
         ("cipher", 4095), ("parity", 1000), ("times", 2000), ("composed", 1024)]
SCALING = [("oblivious", 100_000), ("group", 100_000), ("components", 15_000), ("cycle", 100_000), ("word", 100_000)]
CANCELLED = [("random", 10_000), ("parity", 1000), ("times", 2000), ("group", 1_000_000), ("word", 1_000_000)]


@dataclass
class Result:
    seconds: float
    mebibytes: float
    answer: Path


def generate(family, size, seed):
    path = WORK / f"{family}-{size}-{seed}.ron"
    if not path.exists():
        # In a process of its own: a child's peak memory starts from its parent's.
        with open(path.with_suffix(".part"), "w") as file:
            subprocess.run([sys.executable, "-B", HERE / "machines.py", family, str(size), str(seed)], stdout=file, check=True)
        path.with_suffix(".part").rename(path)
    return path


def check(family, size, seed):
    """Runs borel for about ten seconds, or nine times, and checks its verdict."""
    path, times, peak = generate(family, size, seed), [], 0
    while len(times) < 9 and sum(times) < 10:
        with open(path.with_suffix(".json"), "w") as out:
            start = time.perf_counter()
            _, status, usage = os.wait4(subprocess.Popen([BINARY, "check", "--json", path], stdout=out).pid, 0)
            times.append(time.perf_counter() - start)
        peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        if os.waitstatus_to_exitcode(status) != (0 if family in PRESERVING else 1):
            sys.exit(f"{family} {size}: wrong verdict")
    return Result(min(times), peak, path.with_suffix(".json"))


def witness(result):
    return next(part["witness"] for part in json.loads(result.answer.read_text())["components"] if "witness" in part)


def ask_peer(peer, family, size, seed):
    environment = WORK / "peers"
    if not (environment / "bin" / "pip").exists():
        venv.create(environment, with_pip=True)
    python = environment / "bin" / "python"
    subprocess.run([python, "-m", "pip", "install", "-q", "--disable-pip-version-check", PACKAGES[peer]], check=True)
    output = subprocess.check_output([python, "-B", HERE / "peers.py", peer, family, str(size), str(seed)], text=True)
    frequency, seconds = output.split()
    return frequency, float(seconds)


def heading(*titles):
    print()
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def against_peers(contests, seed):
    """Gives U, FLINT's time on `random 2000`."""
    heading("Machine", "Peer", "Peer's time", "borel", "Ratio", "Peak memory")
    times = {}
    for peer, family, size in contests:
        frequency, seconds = ask_peer(peer, family, size, seed)
        result = check(family, size, seed)
        if witness(result) != {"block": ["0"], "frequency": frequency, "expected": "1/2"}:
            sys.exit(f"{family} {size}: borel and {peer} disagree")
        times[peer, family, size] = seconds
        row(f"`{family} {size}`", peer, f"{seconds:.1f} s", f"{1000 * result.seconds:.0f} ms",
            f"{seconds / result.seconds:,.0f}×", f"{result.mebibytes:.0f} MiB")
    return times["flint", "random", 2000]


def large_machines(machines, unit, seed):
    heading("Machine", "borel", "In units of U", "Peak memory")
    for family, size in machines:
        result = check(family, size, seed)
        if family == "parity" and len(witness(result)["block"]) != size // 2 + 1:
            sys.exit(f"{family} {size}: wrong witness")
        row(f"`{family} {size}`", f"{result.seconds:.2f} s", f"{result.seconds / unit:.3f}", f"{result.mebibytes:,.0f} MiB")


def scaling(seed):
    heading("Family", "Size", "Time", "Time for 10× the size", "Memory for 10× the size")
    for family, size in SCALING:
        small, large = check(family, size, seed), check(family, 10 * size, seed)
        row(f"`{family}`", f"{size:,}", f"{small.seconds:.2f} s", f"{large.seconds / small.seconds:.1f}×",
            f"{large.mebibytes / small.mebibytes:.1f}×")


def cancellation(seed):
    heading("Machine", "Longest wait after cancelling")
    for family, size in CANCELLED:
        command = ["cargo", "bench", "--locked", "--quiet", "--bench", "cancel", "--", generate(family, size, seed)]
        row(f"`{family} {size}`", subprocess.check_output(command, cwd=ROOT, text=True).strip() + " ms")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--full", action="store_true", help="add Storm, FLINT on 4,000 states, and random 100000")
    options = parser.parse_args()
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    WORK.mkdir(exist_ok=True)

    contests = [("flint", "random", 1000), ("flint", "random", 2000), ("flint", "lookahead", 2000)]
    if options.full:
        contests += [("flint", "random", 4000), ("storm", "random", 1000)]
    unit = against_peers(contests, options.seed)
    large_machines(LARGE + [("random", 30_000), ("random", 100_000)] * options.full, unit, options.seed)
    scaling(options.seed)
    cancellation(options.seed)
    # Last, since it makes this process large.
    print()
    print(latency.table(latency.measure(BINARY, WORK)))


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""The benchmark of formulas: `borel freq 0 --source p,1-p` beside Storm's parametric engine and FLINT.

borel's time is that of the whole process, the best of a few runs. A peer's is that of its solver
alone. Storm's function must equal borel's, and FLINT's fraction must be the formula at p = 1/2.
"""
import argparse
import json
import re
import subprocess
import sys
import time
from fractions import Fraction

from run import BINARY, HERE, PACKAGES, ROOT, WORK, ask_peer, generate, heading, row

sys.set_int_max_str_digits(0)


def formula(size, seed):
    command = [BINARY, "freq", generate("random", size, seed), "0", "--source", "p,1-p", "--json"]
    times = []
    while len(times) < 9 and sum(times) < 10:
        start = time.perf_counter()
        answer = subprocess.check_output(command)
        times.append(time.perf_counter() - start)
    return json.loads(answer)["components"][0]["frequencies"][0]["frequency"], min(times)


def ask_storm(size, seed):
    """In the environment that `ask_peer` has made."""
    python = WORK / "peers" / "bin" / "python"
    subprocess.run([python, "-m", "pip", "install", "-q", "--disable-pip-version-check", PACKAGES["storm"]], check=True)
    text, seconds = subprocess.check_output([python, "-B", HERE / "storm_formula.py", str(size), str(seed)], text=True).split()
    return text, float(seconds)


def value(text, p):
    if not re.fullmatch(r"[\dp\s+\-*/^()]+", text):
        sys.exit(f"not a formula in p: {text[:60]}")
    return eval(text.replace("^", "**"), {"__builtins__": {}, "p": p})


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    seed = parser.parse_args().seed
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    WORK.mkdir(exist_ok=True)
    heading("Formula for", "borel", "Peer", "Peer's time", "Ratio")

    fraction = Fraction(ask_peer("flint", "random", 1000, seed)[0])
    theirs, seconds = ask_storm(75, seed)
    ours, own_seconds = formula(75, seed)
    # Neither has a degree above 76, so functions that differ cannot agree at so many points.
    if any(value(ours, Fraction(k, 200)) != value(theirs, Fraction(k, 200)) for k in range(1, 200)):
        sys.exit("random 75: borel and Storm disagree")
    row("`random 75`", f"{1000 * own_seconds:.0f} ms", "Storm, the same formula", f"{seconds:.1f} s", f"{seconds / own_seconds:,.0f}×")

    _, seconds = ask_peer("flint", "random", 2000, seed)
    ours, own_seconds = formula(1000, seed)
    if value(ours, Fraction(1, 2)) != fraction:
        sys.exit("random 1000: borel and FLINT disagree")
    row("`random 1000`", f"{own_seconds:.2f} s", "FLINT, one fraction of `random 2000`", f"{seconds:.1f} s", f"{seconds / own_seconds:.1f}×")


if __name__ == "__main__":
    main()

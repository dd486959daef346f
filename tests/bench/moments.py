#!/usr/bin/env python3
"""The statistics benchmark: mean and variance beside SageMath, and the whole report by size.

    cargo build --release && tests/bench/moments.py [BOREL]

Each time for borel is that of a whole process, the best of five. Sage's is that of
`asymptotic_moments` alone. The fractions must be equal.
"""
import json
import subprocess
import sys
import time
import venv
from pathlib import Path

import machines
from run import BINARY, ROOT, WORK, generate, heading, row

CONTESTS = [10, 20, 25]
REPORTS = [("random", 100), ("random", 1000), ("lookahead", 1000), ("group", 1000), ("cipher", 1023)]


def with_sage(size):
    """Prints the mean, the variance and the seconds. It runs in Sage's own environment."""
    from sage.all__sagemath_symbolics import SR
    from sage.combinat.finite_state_machine import Transducer

    m = machines.build("random", size)
    transitions = [(p, q, int(a), [int(b) for b in written]) for p, a, written, q in m["transitions"]]
    transducer = Transducer(transitions, initial_states=m["initial"], final_states=m["states"], input_alphabet=[0, 1])
    n, start = SR.var("n"), time.perf_counter()
    moments = transducer.asymptotic_moments(n)
    seconds = time.perf_counter() - start
    print(*(moments[key].coefficient(n) for key in ("expectation", "variance")), seconds)


def sage_python():
    environment = WORK / "sage"
    if not (environment / "bin" / "pip").exists():
        venv.create(environment, with_pip=True)
    python, requirements = environment / "bin" / "python", ROOT / "tests/formats/tools/requirements.txt"
    packages = ["-r", requirements, "passagemath-symbolics"]
    subprocess.run([python, "-m", "pip", "install", "-q", "--disable-pip-version-check", *packages], check=True)
    return python


def stats(binary, family, size, *flags):
    """The first component's figures, and the seconds."""
    command, times = [binary, "stats", "--json", generate(family, size, 1), *flags], []
    for _ in range(5):
        start = time.perf_counter()
        output = subprocess.check_output(command)
        times.append(time.perf_counter() - start)
    return json.loads(output)["components"][0], min(times)


def main(binary):
    WORK.mkdir(parents=True, exist_ok=True)
    python = sage_python()
    heading("Machine", "Sage", "borel", "Ratio")
    for size in CONTESTS:
        *moments, theirs = subprocess.check_output([python, "-B", __file__, "--sage", str(size)], text=True).split()
        figures, ours = stats(binary, "random", size, "--only", "mean,variance")
        if moments != [figures["mean"], figures["variance"]]:
            sys.exit(f"random {size}: borel and Sage disagree")
        row(f"`random {size}`", f"{float(theirs):.2f} s", f"{1000 * ours:.1f} ms", f"{float(theirs) / ours:,.0f}×")
    heading("Machine", "Whole report", "Width of the entropy", "Of the min-entropy", "Skipped")
    for family, size in REPORTS:
        figures, seconds = stats(binary, family, size)
        widths = [f"{figures[key][1] - figures[key][0]:.0e}" if figures[key] else "–" for key in ("entropy", "min_entropy")]
        row(f"`{family} {size}`", f"{seconds:.2f} s", *widths, ", ".join(figures["skipped"]) or "–")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--sage"]:
        with_sage(int(sys.argv[2]))
    else:
        main(Path(sys.argv[1]) if sys.argv[1:] else BINARY)

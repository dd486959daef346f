#!/usr/bin/env python3
"""The benchmark of `fit`, `--within` and `--target`, beside FLINT's time U on `random 2000`.

Each time is the processor time of a whole process, the best of a few.
"""
import json
import subprocess
import sys
from fractions import Fraction
from math import comb

from machines import machine, to_ron
from run import (
    BINARY,
    ROOT,
    WORK,
    ask_peer,
    best_times,
    generate,
    heading,
    processor_time,
    row,
    write_once,
)

SAMPLES = 10**8
NOISE = "0.9,0.1;0.3,0.7;0.6,0.4;0.2,0.8"
WINDOW, CUTOFF = 1024, 589


def proportion_test(repeats):
    """It writes 1 when the first sample of a window has come CUTOFF times, and then waits for the window's end."""
    end = "start" if repeats else "end"
    rows = [("start", a, [], f"{a}/1/1") for a in (0, 1)] + [("end", a, [0], "end") for a in (0, 1) if not repeats]
    for first in (0, 1):
        for seen in range(1, WINDOW):
            for count in range(1, min(seen, CUTOFF) + 1):
                for a in (0, 1):
                    more = min(count + (a == first), CUTOFF)
                    to = end if seen + 1 == WINDOW else f"{first}/{seen + 1}/{more}"
                    rows.append((f"{first}/{seen}/{count}", a, [int(count < more == CUTOFF)], to))
    return machine(rows, ["start"])


def capture(*flags):
    path, copy = WORK / f"noise{''.join(flags)}", WORK / "copy.ron"
    if not path.exists():
        copy.write_text(to_ron(machine([(0, a, [a], 0) for a in (0, 1)], [0])))
        command = [BINARY, "run", copy, "--source", NOISE, "--input", "random", "--length", str(SAMPLES), "--output", path]
        subprocess.run([*command, *flags], stdout=subprocess.DEVNULL, check=True)
    return path


def measure(name, unit, *command):
    (seconds,) = best_times([[BINARY, *command, "--json"]], clock=processor_time)
    row(name, f"{seconds:.3f} s", f"{seconds / unit:.3f}")
    return json.loads(subprocess.run([BINARY, *command, "--json"], capture_output=True, check=False).stdout)


def main():
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    WORK.mkdir(exist_ok=True)
    _, unit = ask_peer("flint", "random", 2000, 1)
    heading("Task", "borel", f"In units of U = {unit:.1f} s")
    for flags in [["--binary"], ["--bytes"], []]:
        if measure(f"`fit` on 10⁸ bits, {''.join(flags)[2:] or 'text'}", unit, "fit", capture(*flags), *flags)["order"] != 2:
            sys.exit("the wrong order")
    measure("`fit --order 12` on them", unit, "fit", capture("--binary"), "--binary", "--order", "12")

    count = ROOT / "assets/gallery/repetition-count.ron"
    measure("`repetition-count --within 1e9`", unit, "freq", count, "1", "--within", "1e9")
    exact = Fraction(sum(comb(WINDOW - 1, it) for it in range(CUTOFF - 1, WINDOW)), 2 ** (WINDOW - 1))
    for name, repeats, windows in [("One window", 0, 1), ("1,000 windows", 1, 1000)]:
        path = write_once(WORK / f"proportion-{repeats}.ron", "sources.py", repeats)
        found = measure(f"{name} of the adaptive proportion test", unit, "freq", path, "1", "--within", str(windows * WINDOW))
        lower, upper = map(Fraction, found["within"][0]["probability_bounds"])
        if not lower <= 1 - (1 - exact) ** windows <= upper:
            sys.exit("the bounds miss the binomial sum")

    for family, size, law in [("oblivious", 100_000, "0.4,0.6"), ("random", 100_000, "0.9,0.1;0.2,0.8")]:
        flags = ["--source", "0.4,0.6", "--target", law, "--digits", "6"]
        measure(f"`{family} {size} {' '.join(flags[:4])}`", unit, "check", generate(family, size, 1), *flags)


if __name__ == "__main__":
    if sys.argv[1:]:
        sys.stdout.write(to_ron(proportion_test(int(sys.argv[1]))))
    else:
        main()

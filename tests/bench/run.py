#!/usr/bin/env python3
"""The benchmark: builds borel, installs its peers, checks that the answers agree, and prints ratios.

Each time for borel is that of a whole process, the best of a few runs. A peer's time is that of its
solver alone, for the stationary distribution. `borel check` finds only a few sums of that vector, so
the peers are also set beside `borel convert`, which writes all of it.
"""
import argparse
import csv
import json
import os
import resource
import subprocess
import sys
import time
import venv
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from pathlib import Path

import latency
from machines import build

sys.set_int_max_str_digits(0)

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
WORK = TARGET / "bench"
BINARY = TARGET / "release" / "borel"
PACKAGES = {"flint": "python-flint==0.9.0", "storm": "stormpy==2.0.0"}
LINBOX = "g++ pkg-config liblinbox-dev libntl-dev libiml-dev libflint-dev libmpfr-dev libopenblas-dev"
PRESERVING = {"oblivious", "group", "cipher", "times", "composed", "keyed"}
DIGITS = ("--digits", "6")
BIASED = ("--source", "0.4,0.6")

# Each is a family, a size, and flags.
LARGE = [("random", 1_000_000, *DIGITS), ("keyed", 1_000_000), ("scrambler", 1_048_576, *BIASED), ("padded", 1000),
         ("wordy", 4000), ("balanced", 10_000), ("random", 10_000), ("random", 30_000), ("lookahead", 10_000),
         ("oblivious", 1_000_000), ("group", 1_000_000), ("cipher", 4095), ("parity", 1000), ("times", 2000),
         ("composed", 1024)]
# A scrambler's size is a power of two, so it grows eightfold.
SCALING = [("random", 100_000, *DIGITS), ("keyed", 100_000), ("scrambler", 131_072, *BIASED), ("padded", 400),
           ("wordy", 400), ("balanced", 10_000, *DIGITS), ("oblivious", 100_000), ("group", 100_000),
           ("times", 30_000), ("composed", 30_000), ("components", 15_000), ("cycle", 100_000), ("word", 100_000)]
# Expressions of variants.py, and flags.
VARIANTS = [("random(100000)", "--source", "0.999,0.001"), ("random(100000)", "--source", "0.99,0.01;0.02,0.98"),
            ("scrambler(65536)", "--source", "0.9,0.1;0.2,0.8"), ("pad(scrambler(65536))", *BIASED),
            ("pad(balanced(50000))",), ("walk(100000)",), ("then(keyed(300),keyed(300))",),
            ("then(oblivious(300),keyed(300))",), ("then(keyed(300),oblivious(300))",),
            ("then(oblivious(300),group(300))",), ("then(keyed(300),group(300))",),
            ("then(group(1000),parity(100))",), ("then(keyed(3000),scrambler(64))", *BIASED),
            ("then(random(1000),scrambler(32))",), ("then(keyed(1500),parity(16))",), ("then(walk(300),random(300))",),
            ("widen(balanced(1000))",), ("widen(keyed(1500))",), ("spread(keyed(150))",),
            ("reverse(random(100000))",), ("reverse(keyed(100000))",),
            ("reverse(scrambler(65536))", "--source", "0.3,0.5,0.2"), ("pad(times(30000))",),
            ("split(group(60000))",), ("transpose(random(5000))", "--every-run")]
# An expression, and a command.
REFUSED = [("random(1000000)", "freq", "0", "--json"), ("random(1000000)", "freq", "00", "--json"),
           ("random(1000000)", "show"), ("word(3000000)", "check"),
           ("then(then(keyed(600),group(200)),oblivious(3))", "check")]
# What an earlier build is timed on, besides the large machines and the variants.
COMPARED = [("random", 1000), ("random", 2000), ("random", 4000), ("lookahead", 2000), *SCALING]
PRINT_WITNESS = "import json, sys; print(json.dumps(json.load(open(sys.argv[1]))['components'][0]['witness']))"
CANCELLED = [("random", 10_000), ("parity", 1000), ("times", 2000), ("group", 1_000_000), ("word", 1_000_000)]


@dataclass
class Result:
    seconds: float
    mebibytes: float
    answer: Path
    code: int


def write_once(path, script, *arguments):
    if not path.exists():
        # In a process of its own: a child's peak memory starts from its parent's.
        with open(path.with_suffix(".part"), "w") as file:
            subprocess.run([sys.executable, "-B", HERE / script, *map(str, arguments)], stdout=file, check=True)
        path.with_suffix(".part").rename(path)
    return path


def generate(family, size, seed):
    return write_once(WORK / f"{family}-{size}-{seed}.ron", "machines.py", family, size, seed)


def vary(expression, seed):
    return write_once(WORK / f"{expression}-{seed}.ron", "variants.py", expression, seed)


def measure(path, flags):
    """Runs borel for about five seconds, or nine times."""
    times = []
    while len(times) < 9 and sum(times) < 5:
        with open(path.with_suffix(".json"), "w") as out:
            start = time.perf_counter()
            _, status, usage = os.wait4(subprocess.Popen([BINARY, "check", "--json", path, *flags], stdout=out).pid, 0)
            times.append(time.perf_counter() - start)
    peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Result(min(times), peak, path.with_suffix(".json"), os.waitstatus_to_exitcode(status))


def check(seed, family, size, *flags):
    """Measures a family, and checks its verdict and that no witness was left out."""
    result = measure(generate(family, size, seed), flags)
    with open(result.answer) as answer:
        is_whole = not any('"skipped":' in text for text in iter(lambda: answer.read(1 << 20), ""))
    if result.code != (0 if family in PRESERVING else 1) or not is_whole:
        sys.exit(f"{family} {size}: wrong verdict, or no witness")
    return result


def title(*words):
    return "`" + " ".join(map(str, words)) + "`"


def witness(result):
    return next(part["witness"] for part in json.loads(result.answer.read_text())["components"] if "witness" in part)


def ask_peer(peer, family, size, seed):
    environment = WORK / "peers"
    if not (environment / "bin" / "pip").exists():
        venv.create(environment, with_pip=True)
    python = environment / "bin" / "python"
    if peer in PACKAGES:
        subprocess.run([python, "-m", "pip", "install", "-q", "--disable-pip-version-check", PACKAGES[peer]], check=True)
    elif subprocess.run(["sh", "-c", "pkg-config --exists linbox"], check=False).returncode:
        sys.exit(f"LinBox is missing; on Debian: apt-get install {LINBOX}")
    output = subprocess.check_output([python, "-B", HERE / "peers.py", peer, family, str(size), str(seed)], text=True)
    frequency, seconds = output.split()
    return frequency, float(seconds)


def heading(*titles):
    print()
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def whole_vector(family, size, seed, frequency):
    """The time to write the stationary distribution, which must give the peer's frequency."""
    path = WORK / "stationary.csv"
    seconds, = best_times([[BINARY, "convert", generate(family, size, seed), path, "--matrix", "stationary"]], code=0)
    # In a process of its own, since reading a large answer would raise every later peak.
    with ProcessPoolExecutor(1) as pool:
        if pool.submit(frequency_from_vector, path, family, size, seed).result() != Fraction(frequency):
            sys.exit(f"{family} {size}: borel's vector does not give the peer's fraction")
    return seconds


def frequency_from_vector(path, family, size, seed):
    with open(path) as file:
        names, values = (row[1:] for row in csv.reader(file))
    entries = [[*map(int, value.split("/")), 1][:2] for value in values]
    common = lcm(*{below for _, below in entries})
    weights = {name: above * (common // below) for name, (above, below) in zip(names, entries)}
    writes = [(weights[state], word) for state, _, word, _ in build(family, size, seed)["transitions"]]
    return Fraction(sum(weight * word.count("0") for weight, word in writes), sum(weight * len(word) for weight, word in writes))


def against_peers(contests, seed):
    """Gives U, FLINT's time on `random 2000`."""
    heading("Machine", "Peer", "Peer's vector", "borel's vector", "Ratio", "borel's frequency", "Ratio")
    times = {}
    for peer, family, size in contests:
        frequency, seconds = ask_peer(peer, family, size, seed)
        result = check(seed, family, size)
        if witness(result) != {"block": ["0"], "frequency": frequency, "expected": "1/2"}:
            sys.exit(f"{family} {size}: borel and {peer} disagree")
        lower, upper = map(Fraction, witness(check(seed, family, size, *DIGITS))["frequency_bounds"])
        if not lower <= Fraction(frequency) <= upper:
            sys.exit(f"{family} {size}: borel's bounds miss {peer}'s fraction")
        times[peer, family, size] = seconds
        vector = whole_vector(family, size, seed, frequency)
        row(f"`{family} {size}`", peer, f"{seconds:.1f} s", f"{vector:.2f} s", f"{seconds / vector:,.0f}×",
            f"{result.seconds:.3f} s", f"{seconds / result.seconds:,.0f}×")
    return times["flint", "random", 2000]


def known_witness(family, size):
    """The length and the frequency of a witness that can be worked out by hand."""
    if family == "scrambler":
        bits = size.bit_length() - 1
        return bits + 1, Fraction(2, 5) / 2**bits
    return {"parity": size // 2 + 1, "padded": size // 4 + 1, "wordy": 2, "balanced": 2}.get(family), None


def large_machines(machines, unit, seed):
    heading("Machine", "borel", "In units of U", "Peak memory")
    for family, size, *flags in machines:
        result, (length, frequency) = check(seed, family, size, *flags), known_witness(family, size)
        if length:
            # Read by another process, since parsing a large answer would raise every later peak.
            ending = json.loads(subprocess.check_output([sys.executable, "-c", PRINT_WITNESS, result.answer]))
            if len(ending["block"]) != length or frequency not in (None, Fraction(ending["frequency"])):
                sys.exit(f"{family} {size}: wrong witness")
        row(title(family, size, *flags), f"{result.seconds:.2f} s", f"{result.seconds / unit:.3f}", f"{result.mebibytes:,.0f} MiB")


def scaling(seed):
    heading("Machine", "Time", "Time for 10× the size", "Memory for 10× the size")
    for family, size, *flags in SCALING:
        small, large = check(seed, family, size, *flags), check(seed, family, 10 * size, *flags)
        row(title(family, size, *flags), f"{small.seconds:.2f} s", f"{large.seconds / small.seconds:.1f}×",
            f"{large.mebibytes / small.mebibytes:.1f}×")


def variants(seed):
    heading("Machine", "Verdict", "borel, with `--digits 6`", "Peak memory")
    for expression, *flags in VARIANTS:
        result = measure(vary(expression, seed), [*DIGITS, *flags])
        verdict = ["preserves", "fails", "refused", "ambiguous"][result.code]
        row(title(expression, *flags), verdict, f"{result.seconds:.2f} s", f"{result.mebibytes:,.0f} MiB")


def best_times(commands, code=None, clock=time.perf_counter):
    """Runs the commands by turns, for about five seconds each, so that they meet the same noise."""
    times = [[] for _ in commands]
    while len(times[0]) < 25 and sum(map(sum, times)) < 5 * len(commands):
        for command, own in zip(commands, times):
            start = clock()
            found = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False).returncode
            own.append(clock() - start)
            if found not in (range(4) if code is None else (code,)):
                sys.exit(f"{command}: exit code {found}")
    return map(min, times)


def refusals(seed):
    heading("Refused", "Reading", "From then to the refusal")
    for expression, command, *flags in REFUSED:
        path = vary(expression, seed)
        # An unknown symbol is refused as soon as the file is read.
        reading, whole = best_times([[BINARY, "freq", path, "x"], [BINARY, command, path, *flags]], 2, processor_time)
        row(f"{title(command, *flags)} on {title(expression)}", f"{reading:.1f} s", f"{whole - reading:.1f} s")


def processor_time():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def against_build(other, seed):
    """In processor time, which other programs disturb less."""
    heading("Machine", "That build", "This one", "Ratio")
    cases = [(title(family, size, *flags), generate(family, size, seed), flags) for family, size, *flags in COMPARED + LARGE]
    cases += [(title(expression, *flags), vary(expression, seed), [*DIGITS, *flags]) for expression, *flags in VARIANTS]
    for name, path, flags in cases:
        before, now = best_times([[it, "check", "--json", path, *flags] for it in (other, BINARY)], clock=processor_time)
        row(name, f"{before:.3f} s", f"{now:.3f} s", f"{now / before:.2f}")


def mends(seed):
    heading("`why`, with the whole search for mends", "Time")
    for family in ["random", "balanced", "lookahead"]:
        (seconds,) = best_times([[BINARY, "why", "--json", generate(family, 50, seed)]])
        row(title(family, 50), f"{seconds:.2f} s")


def cancellation(seed):
    heading("Machine", "Longest wait after cancelling")
    for family, size in CANCELLED:
        command = ["cargo", "bench", "--locked", "--quiet", "--bench", "cancel", "--", generate(family, size, seed)]
        row(f"`{family} {size}`", subprocess.check_output(command, cwd=ROOT, text=True).strip() + " ms")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--full", action="store_true", help="add Storm, FLINT on 4,000 states, and random 100000")
    parser.add_argument("--against", metavar="BOREL", help="only compare the times with those of another build")
    options = parser.parse_args()
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    WORK.mkdir(exist_ok=True)
    if options.against:
        against_build(options.against, options.seed)
        return

    contests = [("flint", "random", 1000), ("flint", "random", 2000), ("flint", "lookahead", 2000),
                ("linbox", "random", 2000), ("linbox", "random", 4000), ("linbox", "random", 10_000)]
    if options.full:
        contests += [("flint", "random", 4000), ("storm", "random", 1000)]
    unit = against_peers(contests, options.seed)
    large_machines(LARGE + [("random", 100_000)] * options.full, unit, options.seed)
    scaling(options.seed)
    variants(options.seed)
    refusals(options.seed)
    mends(options.seed)
    cancellation(options.seed)
    # Last, since it makes this process large.
    print()
    print(latency.table(latency.measure(BINARY, WORK)))


if __name__ == "__main__":
    main()

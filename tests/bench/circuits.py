#!/usr/bin/env python3
"""The benchmark of circuits and streams. It needs yosys, and prints ratios from one run.

Each time is that of a whole process, the best of a few. U is FLINT's time on `random 2000`.
"""
import argparse
import filecmp
import os
import random
import subprocess
import sys
import time

from run import BINARY, HERE, ROOT, WORK, ask_peer, heading, row

PORTS = ["--data-in", "d", "--data-out", "q"]
BITS = 10**8


def scrambler(bits, tap):
    return f"""module m(input clk, input d, output q); reg [{bits}:1] r = 0;
        assign q = d ^ r[{bits}] ^ r[{tap}]; always @(posedge clk) r <= {{r, q}}; endmodule"""


# A title, the module, and what borel must say of it.
CIRCUITS = [
    ("A 20-bit scrambler", scrambler(20, 17), "1,048,576 states"),
    ("A 20-bit counter, whose states come one at a time", """module m(input clk, input d, output q);
        reg [19:0] r = 0; assign q = d ^ &r; always @(posedge clk) r <= r + 1; endmodule""", "1,048,576 states"),
    ("A 12-bit scrambler of bytes", """module m(input clk, input [7:0] d, output [7:0] q); reg [11:0] r = 0;
        assign q = d ^ r[11:4] ^ r[10:3]; always @(posedge clk) r <= {r, q}; endmodule""", "4,096 states"),
]


def best(*commands, rounds):
    """For each command: its least time, its peak MiB, and what it last said. They take turns."""
    results = [(float("inf"), 0, "")] * len(commands)
    for _ in range(rounds):
        for place, command in enumerate(commands):
            with open(WORK / "said", "w+") as said:
                start = time.perf_counter()
                process = subprocess.Popen(command, stdout=said, stderr=said)
                _, process.returncode, usage = os.wait4(process.pid, 0)
                seconds = time.perf_counter() - start
                said.seek(0)
                peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
                results[place] = (min(seconds, results[place][0]), peak, said.read(10_000))
    return results


def report(title, result, unit, expected):
    seconds, peak, said = result
    if expected not in said:
        sys.exit(f"{title}: {said}")
    row(title, f"{seconds:.3f} s", f"{seconds / unit:.3f}", f"{peak:,.0f} MiB")


def circuits(unit):
    heading("`check` on a circuit in Verilog", "Time", "In units of U", "Peak memory")
    for title, text, expected in CIRCUITS:
        (WORK / "circuit.v").write_text(text)
        report(title, *best([BINARY, "check", WORK / "circuit.v", *PORTS], rounds=2), unit, expected)


def spellings():
    """Designs that differ only in how they are written should take about the same time."""
    module = "module m(input [7:0] d, output [3:0] q); {} endmodule\n"
    part = """module part #(parameter N = 3000) (input [7:0] d, output [3:0] q); wire [7:0] w [0:N]; genvar i;
        for (i = 0; i < N; i = i + 1) assign w[i + 1] = w[i] * 3 + i; assign w[0] = d, q = w[N]; endmodule"""
    user = module.format("part #(2) p(d, q);")
    (WORK / "part.v").write_text(part)
    heading("Two spellings of one design", "Ratio of times")
    for title, *texts in [
        ("`d % 10` to `d % 8'd10`", module.format("assign q = d % 10;"), module.format("assign q = d % 8'd10;")),
        ("A large module beside the file, used small, to the small one inside", user, user + part.replace("3000", "2")),
    ]:
        files = [WORK / "one.v", WORK / "other.v"]
        for file, text in zip(files, texts, strict=True):
            file.write_text(text)
        one, other = best(*([BINARY, "check", file, *PORTS] for file in files), rounds=9)
        if "normality" not in one[2]:
            sys.exit(f"{title}: {one[2]}")
        row(title, f"{one[0] / other[0]:.2f}")


def streams(unit, seed):
    noise, digits, ours, theirs, loop = (WORK / name for name in ["noise.bin", "noise.txt", "a.bin", "b.bin", "loop"])
    rng = random.Random(seed)
    with open(noise, "wb") as packed, open(digits, "w") as text:
        for _ in range(1000):
            piece = rng.getrandbits(BITS // 1000)
            packed.write(piece.to_bytes(BITS // 8000, "big"))
            text.write(f"{piece:0{BITS // 1000}b}\n")
    subprocess.run(["rustc", "--edition=2024", "-Copt-level=3", "-o", loop, HERE / "table_loop.rs"], check=True)
    run = [BINARY, "run", ROOT / "assets/gallery/von-neumann.ron", "--output", ours, "--input"]
    read = f"Read {BITS:,} symbols"

    heading("10⁸ bits through von Neumann's extractor", "Time", "In units of U", "Peak memory")
    borel, hand = best([*run, noise, "--binary"], [loop, noise, theirs], rounds=15)
    if not filecmp.cmp(ours, theirs, shallow=False):
        sys.exit("borel and the hand-written loop disagree")
    report("A table loop written by hand", hand, unit, "")
    report(f"`--binary`: {borel[0] / hand[0]:.2f}× that", borel, unit, read)
    report("`--binary --input random`", *best([*run, "random", "--binary", "--length", str(BITS)], rounds=2), unit, read)
    report("As text", *best([*run, digits], rounds=2), unit, read)
    digits.unlink()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    seed = parser.parse_args().seed
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    WORK.mkdir(exist_ok=True)
    _, unit = ask_peer("flint", "random", 2000, seed)
    print(f"U is {unit:.1f} s.")
    circuits(unit)
    spellings()
    streams(unit, seed)


if __name__ == "__main__":
    main()

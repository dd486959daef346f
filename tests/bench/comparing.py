#!/usr/bin/env python3
"""The benchmark of `compare`, beside FLINT's time U on `random 2000` and beside ABC. It needs yosys.

Each time is that of a whole process, the best of a few.
"""
import random
import subprocess
import sys

from circuits import PORTS, best, report
from machines import build, to_ron
from run import BINARY, ROOT, WORK, ask_peer, heading, row, write_once

ABC_SECONDS = 60


def retimed(size, side):
    """A random machine in which each state has a word, which side 0 writes on entering it and side 1 on leaving.

    Side 1 also has other names, in another order. Side 2 is side 1 with one word changed."""
    rng, m = random.Random(2), build("random", size)
    words = {state: [rng.choice("01") for _ in range(rng.randrange(2))] for state in m["states"]}
    words[m["initial"][0]] = []
    if side == 0:
        m["transitions"] = [(p, a, [*word, *words[q]], q) for p, a, word, q in m["transitions"]]
        return m
    names = dict(zip(m["states"], (f"s{number}" for number in rng.sample(range(size), size)), strict=True))
    rows = [(names[p], a, [*words[p], *word], names[q]) for p, a, word, q in m["transitions"]]
    if side == 2:
        rows[size][2].append("1")
    m["transitions"], m["initial"] = sorted(rows), [names[m["initial"][0]]]
    m["states"] = m["accepting"] = sorted(names.values())
    return m


def large(unit):
    heading("`compare` on two machines of a million states", "Time", "In units of U", "Peak memory")
    files = [write_once(WORK / f"retimed-{side}.ron", "comparing.py", 10**6, side) for side in range(3)]
    unrelated = write_once(WORK / "group-1000000-1.ron", "machines.py", "group", 10**6)
    for title, other, expected in [
        ("Equal but for their names and timing", files[1], "Equal"),
        ("The same, with one word changed", files[2], "Not equal"),
        ("Unrelated", unrelated, "Not equal"),
    ]:
        report(title, *best([BINARY, "compare", files[0], other], rounds=2), unit, expected)


def feedback(flip):
    return f"""module m(input clk, d, output q); reg [15:0] r = {flip}; wire [15:0] s = r ^ {flip};
        assign q = d ^ s[15] ^ s[4] & s[9]; always @(posedge clk) r <= {{s[14:0], q}} ^ {flip}; endmodule"""


BINARY_COUNTER = """module m(input clk, d, output q); reg [11:0] r = 0;
    assign q = d ^ r == 3000; always @(posedge clk) r <= r == 3000 ? 0 : r + d; endmodule"""
DOWN_COUNTER = """module m(input clk, d, output q); reg [11:0] r = 3000;
    assign q = d ^ r == 0; always @(posedge clk) r <= r == 0 ? 3000 : r - d; endmodule"""


def beside_abc():
    heading("The same two AIGER files", "borel", "ABC's `dsec`", "ABC's time over borel's")
    for title, *texts in [
        ("A 16-bit nonlinear scrambler, and the same with half its registers inverted", feedback(0), feedback(0x5A5A)),
        ("A counter to 3,000, and one that counts down", BINARY_COUNTER, DOWN_COUNTER),
    ]:
        files = [WORK / "one.aig", WORK / "other.aig"]
        for file, text in zip(files, texts, strict=True):
            (WORK / "circuit.v").write_text(text)
            script = f"synth -flatten -nofsm; dffunmap; aigmap; opt_clean; write_aiger -symbols -zinit {file.name}"
            subprocess.run(["yosys", "-q", "-p", script, "circuit.v"], cwd=WORK, check=True)
        peer = ["timeout", str(ABC_SECONDS), "yosys-abc", "-c", f"dsec {files[0]} {files[1]}"]
        ours, theirs = best([BINARY, "compare", *files, *PORTS], peer, rounds=1)
        if "Equal:" not in ours[2] or "NOT EQUIVALENT" in theirs[2]:
            sys.exit(f"{title}: {ours[2]}{theirs[2]}")
        if "Networks are equivalent" in theirs[2]:
            row(title, f"{ours[0]:.3f} s", f"{theirs[0]:.3f} s", f"{theirs[0] / ours[0]:.2f}")
        else:
            row(title, f"{ours[0]:.3f} s", f"undecided after {theirs[0]:.0f} s", "")


def main():
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    WORK.mkdir(exist_ok=True)
    _, unit = ask_peer("flint", "random", 2000, 1)
    print(f"U is {unit:.1f} s.")
    large(unit)
    beside_abc()


if __name__ == "__main__":
    if sys.argv[1:]:
        print(to_ron(retimed(*map(int, sys.argv[1:]))))
    else:
        main()

#!/usr/bin/env python3
"""The benchmark of linear circuits. It needs yosys and GAP (`apt install gap-core`), and prints ratios from one run.

Each time is that of a whole process, the best of a few. GAP's is that of its count alone.
"""
import os
import random
import re
import shutil
import subprocess
import sys

from circuits import best
from run import BINARY, ROOT, WORK, heading, row

ROLES = "// borel: --data-in d --data-out y --reset rst=1 --serial msb"
BCH = ROOT / "tests/formats/linear/bch-255-29.v"


def scrambler(bits, width, taps):
    feedback = " ^ ".join(f"t[{tap - 1}]" for tap in [bits, *taps])
    return f"""{ROLES}
module m(input clk, rst, input [{width - 1}:0] d, output reg [{width - 1}:0] y);
  reg [{bits - 1}:0] s, t; integer i;
  always @* begin
    t = s;
    for (i = {width - 1}; i >= 0; i = i - 1) begin y[i] = d[i] ^ {feedback}; t = {{t, y[i]}}; end
  end
  always @(posedge clk) s <= rst ? 1 : t;
endmodule"""


def dense(bits, width):
    """Each register and output is the XOR of a random half of all the bits."""
    rng, both = random.Random(1), bits + width
    sums = "\n".join(f"  assign t[{i}] = ^({{s, d}} & {both}'h{rng.getrandbits(both):x});" for i in range(both))
    return f"""{ROLES}
module m(input clk, rst, input [{width - 1}:0] d, output [{width - 1}:0] y);
  reg [{bits - 1}:0] s; wire [{both - 1}:0] t; assign y = t[{both - 1}:{bits}];
{sums}
  always @(posedge clk) s <= rst ? 1 : t[{bits - 1}:0];
endmodule"""


def crc(bits, terms, block):
    return f"""{ROLES} --valid done
module m(input clk, rst, d, output [{bits - 1}:0] y, output done);
  reg [{bits - 1}:0] r; reg [9:0] n;
  assign y = {{r, d}} ^ (r[{bits - 1}] ? {bits}'h{terms} : 0), done = n == {block - 1};
  always @(posedge clk) if (rst || done) {{r, n}} <= 0; else begin r <= y; n <= n + 1; end
endmodule"""


def beside_yosys():
    """A script in yosys's place notes how long the real one takes."""
    folder, log = WORK / "timed", WORK / "yosys-times"
    folder.mkdir(exist_ok=True)
    (folder / "yosys").write_text(
        f'#!/bin/bash\nTIMEFORMAT=%R; {{ time {shutil.which("yosys")} "$@" 2>&3; }} 3>&2 2>>{log}\n'
    )
    (folder / "yosys").chmod(0o755)
    heading("`check --source 0.4,0.6` on", "yosys", "The rest", "Ratio")
    for title, text in [
        ("A scrambler of 58 bits, 1 for each clock", scrambler(58, 1, [39])),
        ("A scrambler of 58 bits, 64 for each clock", scrambler(58, 64, [39])),
        ("A scrambler of 1,024 bits, 1 for each clock", scrambler(1024, 1, [1015, 1002, 1001])),
        ("A scrambler of 1,024 bits, 512 for each clock", scrambler(1024, 512, [39, 402, 1001])),
        ("Random XORs of 1,024 bits, 512 for each clock", dense(1024, 512)),
    ]:
        (WORK / "linear.v").write_text(text)
        command = [BINARY, "check", WORK / "linear.v", "--source", "0.4,0.6", "--yosys-seconds", "200"]
        runs = []
        for _ in range(3):
            log.write_text("")
            ((seconds, _, said),) = best(["env", f"PATH={folder}:{os.environ['PATH']}", *command], rounds=1)
            if "is 1 with chance" not in said:
                sys.exit(f"{title}: {said}")
            runs.append((seconds, sum(map(float, log.read_text().split()))))
        seconds, yosys = min(runs)
        row(title, f"{yosys:.3f} s", f"{seconds - yosys:.3f} s", f"{(seconds - yosys) / yosys:.2f}")


def gap_count():
    """The least weight of the code in `BCH`, and the seconds that GAP takes to count all its weights."""
    bits, terms = re.search(r"(\d+)'h(\w+) :", BCH.read_text()).groups()
    bits, columns = int(bits), [1]
    while len(columns) < 255:
        shifted = columns[-1] << 1
        columns.append(shifted ^ (shifted >> bits) * (1 << bits | int(terms, 16)))
    program = f"""
rows := {[[column >> j & 1 for column in columns] for j in range(bits)]} * Z(2);; ConvertToMatrixRep(rows, 2);;
start := Runtime();; counts := DistancesDistributionMatFFEVecFFE(rows, GF(2), Zero(rows[1]));;
Print(First([1 .. 255], w -> counts[w + 1] > 0), " ", Runtime() - start, "\\n");
"""
    said = subprocess.run(["gap", "-q", "-A"], input=program, text=True, capture_output=True, check=True).stdout
    least, milliseconds = said.split()[-2:]
    return least, int(milliseconds) / 1000


def beside_gap():
    least, gap = gap_count()
    print(f"\nGAP counts the [255, 29] code in {gap:.1f} s.")
    heading("`stats --source 0.9,0.1` on", "Time", "GAP's time over it")
    for title, text, rounds, expected in [
        ("The [255, 29] BCH code", BCH.read_text(), 9, f'"distance":{least}'),
        ("A CRC-32 of 128 bits", crc(32, "04c11db7", 128), 3, '"caveat":null'),
        ("A CRC-64 of 512 bits, which gets bounds", crc(64, "42f0e1eba9ea3693", 512), 3, "too large"),
    ]:
        (WORK / "linear.v").write_text(text)
        ((seconds, _, said),) = best([BINARY, "stats", WORK / "linear.v", "--source", "0.9,0.1", "--json"], rounds=rounds)
        if expected not in said:
            sys.exit(f"{title}: {said}")
        row(title, f"{seconds:.3f} s", f"{gap / seconds:.0f}×" if "BCH" in title else "")


def main():
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    WORK.mkdir(exist_ok=True)
    beside_yosys()
    beside_gap()


if __name__ == "__main__":
    main()

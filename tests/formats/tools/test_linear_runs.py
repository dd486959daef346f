"""`run` and `compare` on linear circuits at their full width, against the scrambler's own recurrence."""

import json
import random
import shutil
from pathlib import Path

from harness import BOREL, Desk

CASES = Path(__file__).parents[1] / "linear"


def scrambled(bits, tap=39):
    output = [1] * 58
    for bit in bits:
        output.append(bit ^ output[-tap] ^ output[-58])
    return output[58:]


def packed(bits):
    return int("".join(map(str, bits)), 2).to_bytes(len(bits) // 8, "big")


class Runs(Desk):
    def setUp(self):
        super().setUp()
        shutil.copytree(CASES, self.folder, dirs_exist_ok=True)

    def test_every_width_writes_the_same_bits(self):
        bits = random.Random(1).choices([0, 1], k=6400 + 8)
        (self.folder / "in").write_bytes(packed(bits))
        for file, width in [("scrambler-58.v", 1), ("scrambler-58-wide.v", 32), ("scrambler-58-widths.v", 64)]:
            done = self.run_command(BOREL, "run", file, "--binary", "--input", "in", "--output", "out", "--json")
            found, words = json.loads(done.stdout), len(bits) // width
            self.assertEqual((found["read"], found["written"]), (words, words * width))
            self.assertEqual((self.folder / "out").read_bytes(), packed(scrambled(bits[: words * width])))
            self.assertEqual("8 bits of an incomplete symbol" in done.stderr, width > 1)
            self.assertEqual(found["blocks"][0]["frequency"], "1/2")

    def test_a_session_holds_the_gates_when_the_circuit_is_gone(self):
        self.convert("scrambler-58-wide.v", "wide.ron")
        (self.folder / "scrambler-58-wide.v").unlink()
        found = json.loads(self.call(BOREL, "compare", "wide.ron", "scrambler-58.v", "--json"))
        self.assertEqual((found["equal"], found["possibly_out_of_date"]), (True, "scrambler-58-wide.v is missing"))

    def test_a_bit_is_named_as_the_source_numbers_it(self):
        text = """module m(input clk, input [23:0] d, output q); reg [{}] r = 0;
            assign q = ^d ^ r[5] & r[6]; always @(posedge clk) r <= d[3:0]; endmodule"""
        for bits in ["8:5", "5:8"]:
            (self.folder / "m.v").write_text(text.format(bits))
            said = self.run_command(BOREL, "check", "m.v", "--data-in", "d", "--data-out", "q", codes=(2,)).stderr
            self.assertTrue("`r[5]`" in said and "`r[6]`" in said, said)

    def test_a_difference_is_replayed_by_run(self):
        files = ["scrambler-58-wrong-tap.v", "scrambler-58-widths.v"]
        found = json.loads(self.call(BOREL, "compare", *files, "--json", codes=(1,)))["difference"]
        self.assertEqual((found["input"], found["places"]), (["0"] * 64, [39, 39]))
        for file, tap, output in zip(files, [40, 39], found["outputs"], strict=True):
            written = self.call(BOREL, "run", file, "--text", "".join(found["input"]), "--output", "-")
            self.assertEqual(list(written.strip()), output)
            self.assertEqual(list(map(int, output)), scrambled([0] * 64, tap))

"""Verilog through yosys, and AIGER from yosys and ABC, against Icarus Verilog's simulation."""

import json
import os
import random
import re
import shlex
import shutil
import subprocess
from pathlib import Path

from harness import BOREL, Desk

ROOT = Path(__file__).parents[3]
CIRCUITS = int(os.environ.get("BOREL_CIRCUITS", "25"))
PORTS = ("--data-in", "d", "--data-out", "q")
ROLES = ("--data-in", "raw", "--data-out", "fair", "--valid", "strobe", "--reset", "rst_n=0")
HEAD = "module m(input clk, input rst, input d, output q);"


class Design:
    """A seeded random module, with the flags that give its ports their roles."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.width, out_width = rng.randint(1, 3), rng.randint(1, 5)
        self.edge, self.level = rng.choice(["posedge", "negedge"]), rng.randint(0, 1)
        self.mode = rng.randrange(4)
        registers = {f"r{place}": rng.randint(1, 3) for place in range(rng.randint(1, 3))}
        self.wires = ["d", "mode", *registers]
        lines = [f"reg [{width - 1}:0] {name};" for name, width in registers.items()]
        has_memory = rng.random() < 0.2
        if has_memory:
            lines.append("reg cells[0:1]; initial begin cells[0] = 1; cells[1] = 0; end")
            lines.append(f"always @({self.edge} clk) if (rst != {self.level}) cells[^d] <= {self.value(1)};")
            self.wires.append("cells[r0[0]]")
        lines += [self.register(name, f"{self.value(3)} + d") for name in registers]
        data, valid = f"{self.value(3)} ^ r0 ^ d", f"{self.value(2)} || r0[0] == ^d"
        if rng.random() < 0.5:
            lines += [f"reg [{out_width - 1}:0] late; reg due;", "assign {q, ok} = {late, due};"]
            lines += [self.register("late", data), self.register("due", valid)]
        else:
            lines += [f"assign q = {data};", f"assign ok = {valid};"]
        self.is_ascending = rng.random() < 0.3
        bits = f"0:{self.width - 1}" if self.is_ascending else f"{self.width + 1}:2"
        ports = f"input clk, rst, en, input [1:0] mode, input [{bits}] d, output [{out_width - 1}:0] q, output ok"
        self.text = "\n".join([f"module m({ports});", *lines, "endmodule\n"])
        self.out_width = out_width
        self.flags = [*PORTS, "--valid", "ok", "--reset", f"rst={self.level}"]
        self.flags += ["--hold", "en=1", "--hold", f"mode={self.mode}"]

    def value(self, depth):
        rng = self.rng
        if depth == 0:
            return rng.choice(self.wires + [f"3'd{rng.randrange(8)}"])
        a, b, c = (self.value(depth - 1) for _ in range(3))
        sign = rng.choice(["+", "-", "*", "^", "^", "&", "|", "<", "==", ">>", "<<"])
        return rng.choice([f"({a} {sign} {b})"] * 4 + [f"({a} ? {b} : {c})", f"(~{a})", f"{{{a}, {b}}}"])

    def register(self, name, value):
        rng, trigger = self.rng, f"{self.edge} clk"
        style = rng.choice(["synchronous", "asynchronous", "initial"])
        step = f"if (en && {self.value(1)}) {name} <= {value};" if rng.random() < 0.3 else f"{name} <= {value};"
        if style == "initial":
            return f"initial {name} = {rng.randrange(2)}; always @({trigger}) if (rst != {self.level}) {step}"
        if style == "asynchronous":
            trigger += f" or {'posedge' if self.level else 'negedge'} rst"
        return f"always @({trigger}) if ({'' if self.level else '!'}rst) {name} <= {rng.randrange(8)}; else {step}"

    def bench(self, inputs):
        active, idle = (1, 0) if self.edge == "posedge" else (0, 1)
        steps = "".join(f"step({self.width}'b{symbol}, 1);" for symbol in inputs)
        return f"""module bench;
            reg clk = {idle}, rst = {self.level}; reg [{self.width - 1}:0] d; wire [{self.out_width - 1}:0] q; wire ok;
            m circuit(clk, rst, 1'b1, 2'd{self.mode}, d, q, ok);
            task step(input [{self.width - 1}:0] symbol, input shown); begin
                d = symbol; #1 if (shown && ok !== 0) $display("%b", q); clk = {active}; #1 clk = {idle}; #1;
            end endtask
            initial begin #1 repeat (4) step(0, 0); rst = !rst; {steps} end
        endmodule"""


class Circuits(Desk):
    def write(self, name, text):
        (self.folder / name).write_text(text)

    def written(self, file, inputs, *flags):
        return self.call(BOREL, "run", file, "--text", " ".join(inputs), "--output", "-", *flags).split()

    def refusal(self, text, *flags, name="m.v"):
        self.write(name, text)
        return self.run_command(BOREL, "check", *PORTS, *flags, "--", name, codes=(2,)).stderr

    def states(self, text, *flags, name="m.v"):
        self.write(name, text)
        machine, said = self.read(f"./{name}", *PORTS, *flags)
        self.assertTrue(machine, said)
        return machine.states

    def test_random_circuits_write_what_a_simulator_does(self):
        varied = 0
        for seed in range(CIRCUITS):
            with self.subTest(seed=seed):
                design = Design(seed)
                inputs = [f"{design.rng.getrandbits(design.width):0{design.width}b}" for _ in range(300)]
                self.write("m.v", design.text)
                self.write("bench.v", design.bench(inputs))
                self.call("iverilog", "-o", "bench", "bench.v", "m.v")
                wanted = "".join(self.call("vvp", "-n", "bench").split())
                varied += len(set(wanted)) > 1
                script = "synth -flatten -nofsm; async2sync; dffunmap; aigmap; opt_clean"
                script += "; write_aiger -ascii -symbols m.aag; write_aiger -symbols m.aig; write_aiger -symbols -zinit z.aig"
                self.call("yosys", "-q", "-p", script, "m.v")
                for file in ["m.v", "m.aag", "m.aig", "z.aig"]:
                    self.assertEqual("".join(self.written(file, inputs, *design.flags)), wanted, file)
                # What `convert` keeps may write its output early.
                self.convert("m.v", "m.daut", *design.flags)
                self.assertTrue("".join(self.written("m.daut", inputs)).startswith(wanted))
        self.assertGreater(varied, CIRCUITS // 2)

    def test_a_difference_between_two_designs_shows_in_a_simulator(self):
        differences = 0
        for seed in range(CIRCUITS):
            design = Design(seed)
            self.write("m.v", design.text)
            self.convert("m.v", "m.daut", *design.flags)
            flags = ["--json", "--first", shlex.join(design.flags)]
            self.assertTrue(json.loads(self.call(BOREL, "compare", "m.v", "m.daut", *flags))["equal"], seed)
            self.write("n.v", design.text.replace(" ^ r0 ^ d", " ^ r0 ^ d ^ &{r0, d}"))
            found = json.loads(self.call(BOREL, "compare", "m.v", "n.v", "--json", *design.flags, codes=(0, 1)))
            if not found["equal"]:
                inputs, place = found["difference"]["input"], found["difference"]["places"][0]
                self.write("bench.v", design.bench(inputs))
                for file, output in zip(["m.v", "n.v"], found["difference"]["outputs"], strict=True):
                    self.call("iverilog", "-o", "bench", "bench.v", file)
                    simulated = "".join(self.call("vvp", "-n", "bench").split())
                    wanted = "".join(output[: place + 1])
                    self.assertEqual(simulated[: len(wanted)], wanted, seed)
                differences += 1
        self.assertGreater(differences, CIRCUITS // 3)

    def test_a_damaged_design_gets_a_verdict_or_an_error_within_2_gib(self):
        codes = set()
        for seed in range(4 * CIRCUITS):
            design = Design(seed)
            rng, tokens = design.rng, re.findall(r"[\w']+|\s+|.", design.text)
            # A word for a word mostly still parses, and so reaches the netlist.
            places = [at for at, token in enumerate(tokens) if token[0].isalnum() or seed % 4 == 0]
            tokens[rng.choice(places)] = rng.choice([*design.wires, "clk", "rst", "q", "1'bx", "1'bz", ""])
            self.write("m.v", "".join(tokens))
            command = ["sh", "-c", 'ulimit -v 2097152; exec "$@"', "sh", BOREL, "check", "m.v", *design.flags]
            done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
            self.assertIn(done.returncode, (0, 1, 2), (seed, done.stderr))
            self.assertEqual(done.returncode == 2, "error: m.v" in done.stderr, (seed, done.stderr))
            codes.add(done.returncode)
        self.assertLessEqual({1, 2}, codes)

    def test_what_abc_writes_is_read(self):
        shutil.copy(ROOT / "tests/formats/answers/debias.aig", self.folder)
        self.call("yosys-abc", "-c", "read debias.aig; dc2; write_aiger -s abc.aig")
        self.assertEqual(self.written("abc.aig", "0110001000", *ROLES, "--hold", "en=1"), ["011"])

    def test_what_has_no_meaning_is_refused_by_name(self):
        two = "module m(input a, input b, input d, output reg q); reg r = 0; initial q = 0;"
        for text, cause in [
            (f"{two} always @(posedge a) r <= d; always @(posedge b) q <= r;", "several clocks"),
            (f"{two} always @(posedge a) r <= d; always @(negedge a) q <= r;", "opposite edges of `a`"),
            (f"{two} always @(posedge a) r <= !r; always @(posedge r) q <= d;", "gated or derived"),
            (f"{HEAD} reg r; always @(posedge clk) r <= r ^ d; assign q = r;", "register `r` starts unknown"),
            (f"{HEAD} reg r = 0; always @(posedge clk) r <= d; assign q = r ^ clk;", "also used as data"),
            (f"{HEAD}\nreg r; always @* if (d) r = 1; assign q = r;", "latch `r` at line 2"),
            (f"{HEAD} wire ring = !(ring && d); assign q = d ^ ring;", "combinational loop"),
            (f"{HEAD}\nassign q = d ? 1'bx : 0;", "unknown value `x` at line 2"),
            (f"{HEAD} wire [1:0] w [0:1][0:1]; assign w[0][0] = 0, w[0][1] = 0; assign q = w[0][{{d, d}}];", "--dont-care"),
            (f"{HEAD} wire w; assign q = d ^ w;", "which nothing drives"),
            (f"{HEAD} assign q = d; endmodule module n(input a, output b); assign b = a;", "--top"),
            (f"{HEAD}\n\n  assign q = ;", "m.v:3:3: yosys: syntax error"),
            (f"{HEAD} absent part(d, q);", "missing module `absent`"),
        ]:
            self.assertIn(cause, self.refusal(text + "\nendmodule\n"))
        free = f"{HEAD} reg r = 0; always @(posedge clk) r <= !r; assign q = d ^ r; endmodule"
        self.assertIn("never settles", self.refusal(free, "--reset", "rst=1"))

    def test_what_cannot_reach_the_output_is_no_fault(self):
        text = """module m(input clk, input other, input rst, input d, output logic q, output reg [31:0] beats);
            typedef enum logic [1:0] {A, B, C} state_t; state_t state, next;
            always @(posedge other) beats <= beats + 1;
            always_ff @(posedge clk or posedge rst) if (rst) state <= A; else state <= next;
            always @* case (state) A: next = B; B: next = C; C: next = A; endcase
            always_comb case (state) A, B: q = d; C: q = !d; default: q = 1'bx; endcase
        endmodule"""
        for name in ["m.sv", "m.v"]:
            self.assertEqual(self.states(text, "--reset", "rst=1", name=name), ["state=00", "state=01", "state=10"])

    def test_names_stay_text_and_parts_are_found_beside_the_file(self):
        (self.folder / "a b").mkdir()
        self.write("a b/width.vh", "`define WIDTH 1\n")
        self.write("a b/part.v", "module part #(parameter N = 1) (input clk, d, output q); reg [N:1] r = 0;"
                   "always @(posedge clk) r <= {r, q}; assign q = d ^ r[N]; endmodule")
        text = '`include "width.vh"\nmodule m #(parameter N = `WIDTH) (input clk, d, output q);'
        text += "part #(N) p(clk, d, q); endmodule"
        for name in ["a b/x; write_json made; [1]*.v", "a b/-p.v"]:
            self.assertEqual(self.states(text, name=name), ["p.r=0", "p.r=1"])
        self.assertEqual(len(self.states(text, "--param", "N=3", name="a b/m.v")), 8)
        for flag in ["--top=m; write_json made", "--param=N=1; write_json made"]:
            self.assertIn("is not a", self.refusal(text, flag, name="a b/m.v"))
        self.assertFalse(list(self.folder.rglob("made*")))
        self.write("a b/width.vh", "\nmodule ;")
        self.assertIn("width.vh:2", self.refusal(text, name="a b/m.v"))

    def test_vhdl_goes_through_ghdl(self):
        self.write("m.vhd", """library ieee; use ieee.std_logic_1164.all;
            entity m is port (clk, rst, d: in std_logic; q: out std_logic); end;
            architecture rtl of m is signal sum: std_logic; begin
                process (clk, rst) begin
                    if rst = '1' then sum <= '0'; elsif rising_edge(clk) then sum <= sum xor d; end if;
                end process;
                q <= sum xor d;
            end;""")
        text = self.call("ghdl", "--synth", "--std=08", "--out=verilog", "m.vhd", "-e", "m")
        self.assertEqual(self.states(text, "--reset", "rst=1"), ["sum=0", "sum=1"])

    def test_the_sample_designs_agree_with_their_aiger(self):
        answers = ROOT / "tests/formats/answers"
        for name in ["debias", "overlap", "whiten", "wide"]:
            command = json.loads((answers / f"{name}-aag.json").read_text())["command"]
            found = [json.loads(self.call(BOREL, *command, "--json", answers / f"{name}.{kind}")) for kind in ["v", "aag"]]
            self.assertEqual(*[[part["frequencies"] for part in one["components"]] for one in found])

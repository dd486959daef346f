"""Hands borel's files to the tools that they are for, and reads theirs back. Run by .ci/tools."""

import json
import random
from pathlib import Path

import spot
from harness import BOREL, Desk

FILES = Path(__file__).resolve().parent.parent / "files"
MACHINES = [FILES / f"{name}.ron" for name in ("extractor", "guesser", "odd-names")]


def random_session(rng):
    """A small machine, often ambiguous, at times with a large alphabet or several initial states."""
    states = [str(state) for state in range(rng.randint(1, 4))]
    letters = [f"s{letter}" for letter in range(rng.choice([2, 2, 3, 20]))]
    rows = [
        f'(from: "{rng.choice(states)}", read: "{rng.choice(letters[-3:])}", '
        f'write: "{rng.choice(["", "0", "10"])}", to: "{rng.choice(states)}")'
        for _ in range(rng.randint(1, 8))
    ]
    initial, accepting = (rng.sample(states, rng.randint(1, min(2, len(states)))) for _ in "ia")
    return (
        f'(version: 1, transducer: (input: {json.dumps(letters)}, output: ["0", "1"], '
        f"states: {json.dumps(states)}, initial: {json.dumps(initial)}, "
        f"accepting: {json.dumps(accepting)}, transitions: [{', '.join(rows)}]))"
    )


class Exports(Desk):
    def verdict(self, *arguments):
        """The first line of `check`, which has the witness but no name of a state."""
        return self.call(BOREL, "check", *arguments, codes=(0, 1, 3)).splitlines()[0]

    def typeset(self, name):
        self.call("pdflatex", "-interaction=nonstopmode", "-halt-on-error", f"{name}.tex")
        log = (self.folder / f"{name}.log").read_text(errors="replace")
        self.assertNotIn("Missing character", log)
        return self.call("pdftotext", f"{name}.pdf", "-")

    def test_graphviz_shows_names_as_text_and_keeps_the_machine(self):
        for machine in MACHINES:
            self.convert(machine, "m.dot")
            redrawn = self.call("dot", "-Tcanon", "m.dot")
            lines = [
                sorted(self.convert("-", "-", "--to", "daut", text=text).splitlines())
                for text in (redrawn, machine.read_text())
            ]
            self.assertEqual(*[[line for line in side if " -> " in line] for side in lines])
        drawing = json.loads(self.call("dot", "-Tjson", "m.dot"))
        parts = drawing["objects"] + drawing["edges"]
        shown = {step.get("text") for part in parts for step in part.get("_ldraw_", [])}
        self.assertLessEqual({"\\N", "=x_1 & $y%", "&amp;<\\", "a_b/% \\", '//"'}, shown)

    def test_openfst_compiles_prints_and_draws_the_same_machine(self):
        tables = ["--isymbols=m.isyms", "--osymbols=m.osyms"]
        for machine in MACHINES:
            self.convert(machine, "m.fst.txt")
            self.call("fstcompile", *tables, "m.fst.txt", "m.fst")
            self.call("fstprint", *tables, "m.fst", "printed.txt")
            self.assertEqual(self.verdict("printed.txt", *tables), self.verdict(machine))
            if machine.stem != "odd-names":
                self.call("fstdraw", *tables, "m.fst", "drawn.dot")
                self.assertEqual(self.verdict("drawn.dot"), self.verdict(machine))

    def test_foma_runs_and_rewrites_the_same_machine(self):
        for machine, word, output in [(MACHINES[0], "01101100", "01"), (MACHINES[1], "0100", "01000")]:
            self.convert(machine, "m.att")
            steps = ["read att m.att", "save stack m.foma", "write att again.att"]
            self.call("foma", *[part for step in steps for part in ("-e", step)], "-s")
            self.assertEqual(self.call("flookup", "-i", "-x", "m.foma", text=word).split(), [output])
            self.assertEqual(self.verdict("again.att"), self.verdict(machine))

    def test_spot_agrees_on_ambiguity(self):
        rng, seen = random.Random(1), set()
        sessions = [machine.read_text() for machine in MACHINES]
        for session in sessions + [random_session(rng) for _ in range(300)]:
            (self.folder / "m.ron").write_text(session)
            automaton = spot.automaton(self.convert("m.ron", "-", "--to", "hoa"))
            is_ambiguous = self.verdict("m.ron").startswith("Ambiguous")
            self.assertEqual(is_ambiguous, not spot.is_unambiguous(automaton), session)
            seen.add(is_ambiguous)
        self.assertEqual(seen, {False, True})

    def test_pdflatex_sets_reports(self):
        self.convert(MACHINES[1], "report.tex")
        self.assertIn("block 0 has frequency 3/5, not 1/2", self.typeset("report"))
        self.convert(MACHINES[2], "report.tex")
        self.assertIn("\\end{document} <b>", self.typeset("report"))
        self.convert("-", "report.tex", text="1 -> 1 0|0, 0|1")
        self.assertIn("two accepting runs", self.typeset("report"))

    def test_pdflatex_sets_the_largest_figure(self):
        ring = [f"{state} {(state + 1) % 99} 0|1" for state in range(99)]
        text = "\n".join([*ring, "0 50 1|" + "0" * 200, "50 0 1|0", "q" * 200])
        self.convert("-", "ring.tex", "--to", "tikz", "--standalone", text=text)
        self.assertIn("98", self.typeset("ring"))

    def test_pdflatex_sets_pieces_alone_and_inside_a_paper(self):
        pieces = [("--figure", name) for name in ("transducer", "normalized", "weighted", "minimal")]
        pieces += [("--matrix", name) for name in ("pi_hat", "mu_\\")]
        for index, piece in enumerate(pieces):
            self.convert(MACHINES[2], f"piece{index}.tex", *piece)
        inputs = "".join(f"\\input{{piece{index}}}\n\n" for index in range(len(pieces)))
        (self.folder / "paper.tex").write_text(
            f"\\documentclass{{article}}\\usepackage{{tikz}}\\begin{{document}}{inputs}\\end{{document}}"
        )
        self.assertIn("=1+1", self.typeset("paper"))
        for piece in (pieces[0], pieces[-1]):
            self.convert(MACHINES[2], "alone.tex", "--standalone", *piece)
            self.assertIn("\\N", self.typeset("alone"))

"""Seeded random machines go through other tools, in each form that those write, and must come back.

Some tools draw a symbol that holds their separator without an escape. Such a drawing must come back
with the symbol tables, and without them it must come back or be reported as doubtful.
"""

import random
import sys
from collections import Counter

import passagemath_graphs  # noqa: F401 (it must be loaded before any other part of Sage)
import spot
from aalpy.automata import Dfa, Mdp, MdpState, MealyMachine, MooreMachine
from aalpy.utils import (
    generate_random_markov_chain,
    generate_random_smm,
    save_automaton_to_file,
)
from harness import BOREL, Desk, Machine
from sage.combinat.finite_state_machine import Automaton, Transducer

ROUNDS = 30
SYMBOLS = [
    "a",
    "b",
    "0",
    "1",
    "10",
    "-1",
    "é",
    "go left",
    "x,y",
    "k:v",
    "p/q",
    "(0, 1)",
    "a|b",
    ",",
    ":",
    "/",
]
TABLES = ["--isymbols", "in.syms", "--osymbols", "out.syms"]
OUTCOMES = Counter()


def random_machine(rng, symbols=SYMBOLS, lengths=(0, 1, 1, 1, 2)):
    """A complete deterministic machine whose first state is initial, and reaches the others."""
    states = list(range(rng.randint(1, 4)))
    inputs, outputs = (rng.sample(symbols, rng.randint(2, 3)) for _ in "io")
    transitions = [
        (
            state,
            read,
            tuple(rng.choices(outputs, k=rng.choice(lengths))),
            rng.choice(states) if place else (state + 1) % len(states),
        )
        for state in states
        for place, read in enumerate(inputs)
    ]
    return Machine(states, [0], set(rng.sample(states, rng.randint(1, len(states)))), transitions)


def machines(*options, **named):
    rng = random.Random(1)
    return [random_machine(rng, *options, **named) for _ in range(ROUNDS)]


def with_words(machine, word, accepting=None):
    """The same graph, in which `word(read, target)` is written."""
    transitions = [(source, read, word(read, to), to) for source, read, _, to in machine.transitions]
    return Machine(machine.states, machine.initial, accepting or machine.accepting, transitions)


def acceptor(machine):
    return with_words(machine, lambda read, _: (read,))


def all_accepting(machine):
    return Machine(machine.states, machine.initial, set(machine.states), machine.transitions)


def shape(machine):
    """What is left of a machine without the names of its states, when it is deterministic."""
    order, rows = list(machine.initial), []
    for state in order:
        leaving = sorted(t[1:] for t in machine.transitions if t[0] == state)
        order.extend(to for to in dict.fromkeys(t[2] for t in leaving) if to not in order)
        rows.append(
            (state in machine.accepting, [(read, word, order.index(to)) for read, word, to in leaving])
        )
    return len(machine.initial), rows


def att(machine, empty, spell=str):
    """AT&T text, in which a word is a chain of arcs that read nothing."""
    lines, fresh = [], len(machine.states)
    for source, read, word, target in machine.transitions:
        stops = [source, *range(fresh, fresh + len(word[1:])), target]
        fresh += len(word[1:])
        for place, symbol in enumerate([spell(symbol) for symbol in word] or [empty]):
            lines.append(f"{stops[place]}\t{stops[place + 1]}\t{empty if place else spell(read)}\t{symbol}")
    return "\n".join(lines + [str(state) for state in sorted(machine.accepting)]) + "\n"


def table(symbols, empty="<eps>"):
    return "".join(f"{symbol}\t{number}\n" for number, symbol in enumerate([empty, *symbols]))


def tearDownModule():
    for (form, outcome), times in sorted(OUTCOMES.items()):
        print(f"{times:4} {form}: {outcome}", file=sys.stderr)


class Imports(Desk):
    def write(self, name, text):
        (self.folder / name).write_text(text)

    def write_tables(self, machine):
        for name, symbols in zip(("in.syms", "out.syms"), machine.symbols(), strict=True):
            self.write(name, table(symbols))

    def check(self, form, machine, text, *flags):
        found, said = self.read("-", *flags, text=text)
        self.assertEqual(found and shape(found), shape(machine), f"{form}\n{text}\n{said}")
        OUTCOMES[form, "the same"] += 1
        return said

    def check_drawing(self, form, machine, text, dialect, is_undecidable=False):
        """`is_undecidable` when the text is also exactly how the tool draws an ordinary machine."""
        self.write_tables(machine)
        found, said = self.read("-", text=text)
        self.assertIn(f"(--dialect {dialect})", said.splitlines()[0], text)
        if shape(found) == shape(machine):
            outcome = "the same"
        else:
            self.assertTrue(is_undecidable or "though it might read" in said, f"{form}\n{text}\n{said}")
            outcome = "the same with tables; " + ("undecidable" if is_undecidable else "doubted") + " without"
        found, said = self.read("-", *TABLES, text=text)
        self.assertEqual(found and shape(found), shape(machine), f"{form}\n{text}\n{said}")
        OUTCOMES[form, outcome] += 1

    @staticmethod
    def copies_symbol_with(machine, mark):
        return any(
            word[:1] == (read,) and mark in read[1:-1] and "(" not in read
            for _, read, word, _ in machine.transitions
        )

    def test_aalpy(self):
        def drawn(kind, machine, entry):
            setup = {
                f"s{state}": entry(state, [t for t in machine.transitions if t[0] == state])
                for state in machine.states
            }
            return save_automaton_to_file(kind.from_state_setup(setup), file_type="string")

        def targets(rows):
            return {read: f"s{to}" for _, read, _, to in rows}

        for machine in machines(lengths=(0, 1, 1, 1)):
            text = drawn(
                MealyMachine, machine, lambda _, rows: {r: ("".join(w), f"s{to}") for _, r, w, to in rows}
            )
            self.check_drawing("AALpy, Mealy", all_accepting(machine), text, "aalpy")

            text = drawn(Dfa, machine, lambda state, rows, m=machine: (state in m.accepting, targets(rows)))
            all_slashed = all("/" in symbol for symbol in machine.symbols()[0])
            self.check("AALpy, DFA", acceptor(machine), text, *["--acceptor"] * all_slashed)

            outputs = random.Random(len(text)).choices(SYMBOLS, k=len(machine.states))
            text = drawn(MooreMachine, machine, lambda state, rows, o=outputs: (o[state], targets(rows)))
            moore = with_words(machine, lambda _, to, o=outputs: (o[to],), set(machine.states) | {"start"})
            first = [
                ("start", read, (outputs[0], *word), to) for q, read, word, to in moore.transitions if q == 0
            ]
            self.check(
                "AALpy, Moore", Machine([], ["start"], moore.accepting, moore.transitions + first), text
            )

    def test_aalpy_models_with_probabilities_are_refused(self):
        random.seed(1)
        sure = MdpState("s0", "idle")
        sure.transitions["go"].append((sure, 1.0))
        models = [Mdp(sure, [sure])]
        for size in range(2, 8):
            smm = generate_random_smm(size, 2, 3)
            models += [smm, smm.to_mdp(), generate_random_markov_chain(size + 2)]
        for model in models:
            text = save_automaton_to_file(model, file_type="string", round_floats=2)
            found, said = self.read("-", text=text)
            self.assertTrue(found is None and "probabilities" in said, text)
            OUTCOMES["AALpy, stochastic", "refused"] += 1

    def test_openfst(self):
        spaces = "--fst_field_separator=\t"
        for round_number, machine in enumerate(machines()):
            self.write_tables(machine)
            tables = ["--isymbols=in.syms", "--osymbols=out.syms", spaces]
            self.call("fstcompile", *tables, "-", "m.fst", text=att(machine, "<eps>"))
            weights = ["--show_weight_one"] * (round_number % 2)
            self.check("OpenFst, text", machine, self.call("fstprint", *tables, *weights, "m.fst"), *TABLES)
            self.check_drawing(
                "OpenFst, drawing", machine, self.call("fstdraw", *tables, *weights, "m.fst"), "fstdraw"
            )

            inputs, outputs = machine.symbols()
            numbered = Machine(
                machine.states,
                [0],
                machine.accepting,
                [
                    (source, str(inputs.index(read) + 1), tuple(str(outputs.index(b) + 1) for b in word), to)
                    for source, read, word, to in machine.transitions
                ],
            )
            self.check(
                "OpenFst, text of numbers", numbered, self.call("fstprint", "m.fst"), "--from", "openfst"
            )
            self.check(
                "OpenFst, drawing of numbers", numbered, self.call("fstdraw", "m.fst"), "--zero", "epsilon"
            )

            self.write("both.syms", table(sorted({*inputs, *outputs}), "nothing"))
            shared = ["--isymbols=both.syms", "--osymbols=both.syms"]
            self.call("fstcompile", *shared, spaces, "-", "m.fst", text=att(machine, "nothing"))
            for form, tool in [("text", "fstprint"), ("drawing", "fstdraw")]:
                text = self.call(tool, *shared, spaces, "m.fst")
                self.check(f"OpenFst, {form} with one table", machine, text, *shared)
                self.assertIn('"vacuous":false', self.check_json(text, *shared))

            self.call(
                "fstcompile",
                "--isymbols=in.syms",
                "--osymbols=in.syms",
                spaces,
                "-",
                "m.fst",
                text=att(acceptor(machine), "<eps>"),
            )
            text = self.call("fstdraw", "--acceptor", "--isymbols=in.syms", spaces, *weights, "m.fst")
            all_colons = all(":" in symbol[1:-1] for symbol in inputs)
            self.check(
                "OpenFst, drawing of an acceptor", acceptor(machine), text, *["--acceptor"] * all_colons
            )

    def check_json(self, text, *flags):
        return self.call(BOREL, "check", "--json", "-", *flags, text=text, codes=(0, 1))

    def test_foma(self):
        for machine in machines([*SYMBOLS, " "]):
            self.write("m.att", att(machine, "@0@"))
            self.call(
                "foma", "-e", "read att m.att", "-e", "write att out.att", "-e", "print dot > m.dot", "-s"
            )
            self.check("foma, text", machine, (self.folder / "out.att").read_text(), "--zero", "digit")
            text = (self.folder / "m.dot").read_text()
            self.check_drawing("foma, drawing", machine, text, "foma", self.copies_symbol_with(machine, " "))

    def test_hfst(self):
        for round_number, machine in enumerate(machines([*SYMBOLS, " "])):
            text = att(machine, "@0@", lambda symbol: symbol.replace(" ", "@_SPACE_@"))
            self.call(
                "hfst-txt2fst",
                "-o",
                "m.hfst",
                text=text.replace("\n", "\t0.5\n") if round_number % 3 == 0 else text,
            )
            for form, weights in [("text", "-D"), ("text with weights", "-w")]:
                self.check(
                    f"HFST, {form}", machine, self.call("hfst-fst2txt", weights, "m.hfst"), "--zero", "digit"
                )
            text = self.call("hfst-fst2txt", "-f", "dot", "m.hfst")
            self.check_drawing("HFST, drawing", machine, text, "hfst", self.copies_symbol_with(machine, ":"))

    def test_a_label_that_hfst_cuts_is_refused(self):
        for letters in ["abcdefghijklmnopqrst", "àáâãäåæçèéêëìíîïðñòó", "一二三四五六七八九十百千"]:
            for size in range(1, len(letters)):
                arcs = [(0, letter, ("xyz"[: 1 + size % 3],), 0) for letter in letters[:size]]
                machine = Machine([0], [0], {0}, arcs)
                self.call("hfst-txt2fst", "-o", "m.hfst", text=att(machine, "@0@"))
                found, said = self.read("-", text=self.call("hfst-fst2txt", "-f", "dot", "m.hfst"))
                self.assertTrue(shape(found) == shape(machine) if found else "HFST cuts" in said, said)
                OUTCOMES["HFST, long labels", "the same" if found else "refused"] += 1
            self.assertIsNone(found)

    def test_lttoolbox(self):
        """Its symbols are characters and tags. It parts words from punctuation, which comes after a letter here."""
        for machine in machines(["a", "b", "0", "1", "é", " ", ",", ":", "/", "<n>"]):
            inner = [(source + 1, read, word, to + 1) for source, read, word, to in machine.transitions]
            states = [*machine.states, len(machine.states)]
            entered = Machine(states, [0], {q + 1 for q in machine.accepting}, [(0, "w", ("w",), 1), *inner])
            self.write("m.att", att(entered, "@0@"))
            self.call("lt-comp", "lr", "m.att", "m.bin")
            for form, flags in [("text", []), ("text for HFST", ["-H"])]:
                self.check(f"lttoolbox, {form}", entered, self.call("lt-print", *flags, "m.bin"))

    def test_sage(self):
        values = {"0": 0, "1": 1, "10": 10, "-1": -1, "(0, 1)": (0, 1)}
        for machine in machines([*SYMBOLS, "-", " "], (0, 1, 2, 3)):
            # Sage sorts the states, and does not draw which is initial.
            rows = [
                (-source, -to, [values.get(read, read)], [values.get(symbol, symbol) for symbol in word])
                for source, read, word, to in machine.transitions
            ]
            text = Transducer(rows, initial_states=[0]).graph().graphviz_string(edge_labels=True)
            said = self.check("Sage, transducer", all_accepting(machine), text, "--initial", "0")
            self.assertIn("(--dialect sage)", said)
            text = Automaton([row[:3] for row in rows]).graph().graphviz_string(edge_labels=True)
            self.check(
                "Sage, automaton", all_accepting(acceptor(machine)), text, "--initial", "0", "--acceptor"
            )

    def test_spot_drawings_are_refused(self):
        for formula in ["GFa", "a U b", "G(a -> Fb)", "Ga", "FG(a & b) | GFc"]:
            for style in ["", "b", "1"]:
                found, said = self.read("-", text=spot.translate(formula).to_str("dot", style))
                self.assertTrue(found is None and "Boolean" in said, said)
                OUTCOMES["Spot, drawing", "refused"] += 1

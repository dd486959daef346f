#!/usr/bin/env python3
"""The frequency of the output symbol 0 as a formula in p, the chance of reading 0, by Storm's
parametric engine, and the seconds that it took.

    pip install stormpy==2.0.0
    storm_formula.py SIZE SEED
"""
import sys
import tempfile
import time

import stormpy
from machines import build


def storm_formula(m, index):
    """The symbols written between two visits of the first state, as two parametric rewards."""
    n = len(index)
    move = {(index[p], a): (written, index[q] or n) for p, a, written, q in m["transitions"]}
    text = ["dtmc const double p;", f"module m s:[0..{n}] init 0; [] s={n} -> true;"]
    text += [f"[] s={s} -> p:(s'={move[s, '0'][1]}) + (1-p):(s'={move[s, '1'][1]});" for s in range(n)] + ["endmodule"]
    for name, count in (("zeros", lambda word: word.count("0")), ("length", len)):
        text += [f'rewards "{name}"', *(f"s={s}: p*{count(move[s, '0'][0])} + (1-p)*{count(move[s, '1'][0])};" for s in range(n)), "endrewards"]
    with tempfile.NamedTemporaryFile("w", suffix=".pm") as file:
        print(*text, sep="\n", file=file, flush=True)
        program = stormpy.parse_prism_program(file.name)
    questions = stormpy.parse_properties(f'R{{"zeros"}}=? [F s={n}]; R{{"length"}}=? [F s={n}]', program)
    chain = stormpy.build_model[stormpy.RationalFunction](program, questions)
    start = time.perf_counter()
    zeros, length = (stormpy.model_checking(chain, q, only_initial_states=True).get_value(chain.initial_states[0]) for q in questions)
    return str(zeros / length).replace(" ", ""), time.perf_counter() - start


if __name__ == "__main__":
    machine = build("random", *sys.argv[1:])
    formula, seconds = storm_formula(machine, {state: place for place, state in enumerate(machine["states"])})
    print(f"{formula}\n{seconds:.3f}")

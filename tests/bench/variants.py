#!/usr/bin/env python3
"""Variants of the families: composed, padded, reversed, split and widened.

    variants.py EXPRESSION [SEED] > machine.ron

An expression is made of the families, each with its size, and of the functions below, as in
`then(random(3000), scrambler(32))`.
"""
import random
import sys
from collections import defaultdict

from machines import FAMILIES, machine, to_ron


def then(first, second):
    """The second reads what the first writes. Both are deterministic and complete."""
    moves, step = defaultdict(list), {(p, a): (v, q) for p, a, v, q in second["transitions"]}
    for p, *move in first["transitions"]:
        moves[p].append(move)
    pairs = [(first["initial"][0], second["initial"][0])]
    seen, rows = set(pairs), []
    for p, r in pairs:
        for a, word, q in moves[p]:
            written, s = [], r
            for symbol in word:
                more, s = step[s, symbol]
                written += more
            rows.append((f"{p}/{r}", a, written, f"{q}/{s}"))
            if (q, s) not in seen:
                seen.add((q, s))
                pairs.append((q, s))
    return machine(rows, ["/".join(pairs[0])], input=first["input"], output=second["output"])


def pad(m):
    """Passes over a letter after each one that it uses."""
    skips = [(f"{p}_skip", a, [], p) for p in m["states"] for a in m["input"]]
    rows = [(p, a, v, f"{q}_skip") for p, a, v, q in m["transitions"]]
    return machine(rows + skips, m["initial"], input=m["input"], output=m["output"])


def reverse(m):
    """Every transition reversed, for a deterministic machine. The unsolved Perron vector is then α.

    A new letter ends each word, and the one accepting state then guesses where the next begins.
    """
    rows = [(source, a, v[::-1], p) for p, a, v, q in m["transitions"] for source in (q, "hub")]
    rows += [(source, "#", [], "hub") for source in (m["initial"][0], "hub")]
    return machine(rows, ["hub"], ["hub"], input=[*m["input"], "#"], output=m["output"])


def split(m, count=29):
    """Splits `count` states in two: one transition into each leads to a copy of it instead."""
    rows, states = list(m["transitions"]), set(m["states"][1:count + 1])
    for place, (p, a, v, q) in enumerate(m["transitions"]):
        if q in states:
            states.remove(q)
            rows[place] = (p, a, v, f"{q}_twin")
    twins = set(m["states"][1:count + 1])
    rows += [(f"{p}_twin", *rest) for p, *rest in rows if p in twins]
    return machine(rows, m["initial"], input=m["input"], output=m["output"])


def transpose(m):
    """Every transition reversed, and nothing added. From a deterministic machine it is co-deterministic."""
    return machine([(q, a, v, p) for p, a, v, q in m["transitions"]], m["initial"], input=m["input"], output=m["output"])


def widen(m, bits=8):
    """Reads so many bits as one letter, for a deterministic machine."""
    step, rows = {(p, a): (v, q) for p, a, v, q in m["transitions"]}, []
    for p in m["states"]:
        runs = [("", (), p)]
        for _ in range(bits):
            runs = [(u + a, v + step[q, a][0], step[q, a][1]) for u, v, q in runs for a in "01"]
        rows += [(p, *run) for run in runs]
    return machine(rows, m["initial"], input=[u for u, _, _ in runs], output=m["output"])


def spread(m, bits=8):
    """Gathers so many written bits into one symbol."""
    size = 1 << bits
    rows = [(p, a, [], 2 * p + a) if 2 * p < size else (p, a, [2 * p + a - size], 1) for p in range(1, size) for a in (0, 1)]
    return then(m, machine(rows, [1], output=[str(b) for b in range(size)]))


def build(expression, seed=1):
    rng = random.Random(int(seed))

    def walk(n):
        """A counter that the letters move up and down, and so mixes slowly. Outputs of 0 to 2 symbols."""
        word = lambda: [rng.choice("01") for _ in range(rng.randrange(3))]
        return machine([(p, a, word(), min(n - 1, max(0, p + 2 * a - 1))) for p in range(n) for a in (0, 1)], [0])

    names = {name: lambda size, family=family: family(size, rng) for name, family in FAMILIES.items()}
    names |= {function.__name__: function for function in (then, pad, reverse, split, transpose, widen, spread, walk)}
    return eval(expression, {"__builtins__": {}}, names)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.stdout.write(to_ron(build(*sys.argv[1:]), sys.argv[1]))

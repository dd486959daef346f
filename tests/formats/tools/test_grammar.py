"""Seeded random DOT, of which Graphviz says what the nodes and edges are."""

import random

from harness import Desk

ROUNDS = 400
LIST_GRAPH = r"""
N { printf("node\t%s\t%s\t%s\n", $.name, $.shape, $.peripheries) }
E { printf("edge\t%s\t%s\t%s\n", $.tail.name, $.head.name, $.label) }
"""


class Writer:
    def __init__(self, rng):
        self.rng = rng
        self.is_strict = rng.random() < 0.3

    def pick(self, *choices):
        return self.rng.choice(choices)

    def node(self):
        name = self.pick(*"abcde")
        return self.pick(name, name, f'"{name}"', f'"" + "{name}"', f"<{name}>") + self.pick(
            "", "", ":n", ":p:sw"
        )

    def label(self):
        read, write = self.pick(*"0123"), self.pick(*"xyz")
        return "label=" + self.pick(
            f'"{read}/{write}"',
            f'"{read}" + "/" /* " */ + // "\n "{write}"',
            f'"{read}/\\\n{write}"',
            f'"{read}/{write}\\n4/x"',
            f'"{read}/{write}\\l5/y\\r"',
        )

    def look(self):
        looks = ["shape=circle", "shape=doublecircle", "peripheries=1", "peripheries=2", 'peripheries=""']
        return self.pick(", ", " ", "; ", "][").join(self.rng.sample(looks, self.pick(1, 2)))

    def end(self, depth):
        if depth < 3 and self.rng.random() < 0.3:
            return self.subgraph(depth)
        return ", ".join(self.node() for _ in range(self.pick(1, 1, 1, 2)))

    def subgraph(self, depth):
        head = self.pick("", "subgraph", "subgraph s", 'SubGraph "s"', "subgraph t")
        return f"{head} {{ {self.block(depth + 1, self.rng.randint(0, 3))} }}"

    def statement(self, depth):
        kind = self.rng.random()
        if kind < 0.5:
            # In a strict graph, Graphviz lets a subgraph add a second edge under another key.
            keys = ["key=k", 'key="k"', "key=j"] * (depth == 0 or not self.is_strict)
            attributes = [self.pick("", self.label(), self.label()), self.pick("", "", "", *keys)]
            ends = " -> ".join(self.end(depth) for _ in range(self.pick(2, 2, 3)))
            return f"{ends} [{' '.join(attributes)}]"
        if kind < 0.65:
            return f"{self.end(depth)} [{self.look()}]"
        return self.pick(f"node [{self.look()}]", f"edge [{self.label()}]", "rankdir=LR", self.end(depth))

    def block(self, depth, length):
        return "".join(self.statement(depth) + self.pick(";", ";\n", "; /* } */ ") for _ in range(length))

    def graph(self):
        return f'{"strict " * self.is_strict}digraph {{ edge [label="6/x"] z [shape=doublecircle]\n{self.block(0, 6)}}}'


class Grammar(Desk):
    def test_graphviz_finds_the_same_states_and_transitions(self):
        rng = random.Random(1)
        for _ in range(ROUNDS):
            text = Writer(rng).graph()
            rows = [line.split("\t") for line in self.call("gvpr", "-q", LIST_GRAPH, text=text).splitlines()]
            states = [row[1] for row in rows if row[0] == "node"]
            accepting = {
                row[1] for row in rows if row[0] == "node" and (row[3] or row[2]) in ("2", "doublecircle")
            }
            transitions = [
                (source, pair[0], (pair[2],), target)
                for kind, source, target, label in rows
                if kind == "edge"
                for pair in label.replace("\\l", " ").replace("\\n", " ").replace("\\r", " ").split()
            ]
            found, said = self.read("-", text=text)
            self.assertIsNotNone(found, f"{text}\n{said}")
            self.assertEqual(
                (found.states, found.accepting, sorted(found.transitions)),
                (states, accepting, sorted(transitions)),
                text,
            )

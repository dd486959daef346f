#!/usr/bin/env python3
"""How soon the workbench answers, measured from outside a pseudo-terminal of 120 by 40.

    latency.py [BINARY]

key to frame     from `j` or `k` to the frame in which the selection has moved
while computing  the same, pressed just after an edit
edit to frame    from undo or redo to the frame that says so
edit to verdict  from undo or redo to the frame with the new verdict
"""

import statistics
import sys
import tempfile
from pathlib import Path

import machines
from console import Console

MACHINES = [
    ("random", 30),
    ("random", 200),
    ("lookahead", 200),
    ("random", 2_000),
    ("random", 50_000),
    ("oblivious", 200_000),
]
MEASURES = ["key to frame", "while computing", "edit to frame", "edit to verdict"]
VERDICT = "(Preserves|Does not preserve) normality"
ROUNDS = 20
# Seconds. A verdict that takes longer is not waited for again.
PATIENCE = 10


def timed(console, keys, pattern):
    """The milliseconds from the keys to the frame that shows the pattern."""
    sent = console.press(keys)
    arrived = console.see(pattern)
    if arrived is None:
        raise TimeoutError(f"no frame showed {pattern}:\n{console.text()}")
    return 1000 * (arrived - sent)


def moves(console):
    return [timed(console, key, f" {line} of [0-9,]+ ┛") for key, line in [("j", 2), ("k", 1)]]


def sample(console):
    times = {name: [] for name in MEASURES}
    console.see("Transitions")
    # One state stops accepting, which keeps the machine in its family. Nothing is reused from
    # one analysis to the next, so undoing and redoing that costs what any edit does.
    timed(console, "f", "accepting")
    edits = [("u", "Undone"), ("\x12", "Redone")] * (ROUNDS // 2)
    for key, notice in edits:
        times["edit to frame"].append(timed(console, key, notice))
        if not console.shows(VERDICT):
            times["while computing"] += moves(console)
    for key, notice in edits:
        sent = console.press(key)
        arrived = console.see(notice, VERDICT, patience=PATIENCE)
        times["key to frame"] += moves(console)
        if arrived is None:
            times["edit to verdict"].clear()
            break
        times["edit to verdict"].append(1000 * (arrived - sent))
    return times


def measure(binary, workdir):
    """A dict for each machine: its name, and `(median, worst)` in ms, or None, for each measure."""
    rows = []
    for family, size in MACHINES:
        with tempfile.TemporaryDirectory(dir=workdir) as folder:
            Path(folder, "machine.ron").write_text(machines.to_ron(machines.build(family, size)))
            with Console(binary, ["machine.ron"], folder, 120, 40) as console:
                times = sample(console)
        summary = {name: (statistics.median(ms), max(ms)) if ms else None for name, ms in times.items()}
        rows.append({"machine": f"{family} {size}", **summary})
    return rows


def table(rows):
    """Markdown. Each cell is the median, with the worst case after it."""

    def cell(row, name):
        if row[name] is None:
            return f"over {PATIENCE} s" if name == "edit to verdict" else "–"
        return "{:,.1f} ms ({:,.0f})".format(*row[name])

    lines = [["Machine", *(name.capitalize() for name in MEASURES)], ["---"] * (len(MEASURES) + 1)]
    lines += [[f"`{row['machine']}`", *(cell(row, name) for name in MEASURES)] for row in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


if __name__ == "__main__":
    release = Path(__file__).parents[2] / "target" / "release" / "borel"
    print(table(measure(sys.argv[1] if len(sys.argv) > 1 else release, None)))

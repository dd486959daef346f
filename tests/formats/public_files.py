"""Runs borel on the machines in checkouts of other projects, against a plain reading of each file.

    public_files.py path/to/borel FOLDER...

A machine that is deterministic must not come out ambiguous. One that is also complete must come out
vacuous exactly when no accepting state recurs. Graphviz's gvpr reads the DOT files.
"""

import json
import re
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path

LIST_GRAPH = r"""
BEG_G { printf("context\t%s\n", $.vcsn_context) }
N { printf("node\t%s\t%s\n", $.name, $.shape) }
E { printf("edge\t%s\t%s\t%s\n", $.tail.name, $.head.name, $.label) }
"""
DIGITS = {"fib": 2, "trib": 2, "nara": 2, "pisot4": 2, "pell": 3, "kim": 3, "tib": 4, "ns": 4}


def run(*command):
    return subprocess.run(command, capture_output=True, errors="replace", check=False)


def vcsn_letters(context):
    """The letters of an acceptor over plain characters. The other contexts have no plain reading."""
    found = re.match(r"(?:lal_char|letterset<char_letters)\(([a-z0-9]+)\)", context)
    return set(found[1]) if found else None


def vcsn_inputs(label, letters):
    """The letters of a label, or None when it has more than letters, classes and simple weights."""
    inputs = []
    for entry in re.sub(r"<[^<>]*>", "", label).split(","):
        if not re.fullmatch(r"\w|\[\^?[\w-]*]", entry.strip()):
            return None
        pattern = entry.strip().replace("[^]", ".")
        inputs += [letter for letter in letters if re.fullmatch(pattern, letter)]
    return inputs


def drawn_inputs(label, is_walnut):
    if is_walnut:
        return re.findall(r"[(\[].*?[)\]]|-?\d+", label)
    if "<br" in label:
        return [read.strip() for read in label.split("<br")[0].split("|")]
    return [label.split("/")[0].strip()]


def read_drawing(path):
    rows = [line.split("\t") for line in run("gvpr", "-q", LIST_GRAPH, path).stdout.splitlines()]
    context = next((row[1] for row in rows if row[0] == "context"), "")
    shapes = {row[1]: row[2] for row in rows if row[0] == "node"}
    marks = {node for node, shape in shapes.items() if shape == "point" or node.startswith("__start")}
    edges = [row[1:4] for row in rows if row[0] == "edge"]
    accepting = {node for node, shape in shapes.items() if shape == "doublecircle"}
    accepting |= {source for source, target, _ in edges if target in marks}
    if not accepting and not context and ("qi" not in shapes or '"0/' in path.read_text()):
        accepting = set(shapes)
    letters, moves = vcsn_letters(context), []
    if context and not letters:
        return None
    for source, target, label in edges:
        if not {source, target} & marks:
            inputs = vcsn_inputs(label, letters) if context else drawn_inputs(label, "qi" in shapes)
            if inputs is None:
                return None
            moves += [(source, read, target) for read in inputs]
    initial = [target for source, target, _ in edges if source in marks]
    return initial, accepting, len(letters or {read for _, read, _ in moves}), moves


def read_daut(path):
    header, *lines = [line for line in path.read_text().splitlines() if not line.startswith("//")]
    letters = vcsn_letters(header.partition("=")[2].strip(' "'))
    rows = [[*line.replace("->", "").split(None, 2), ""] for line in lines if line.strip()]
    labels = [(row, letters and vcsn_inputs(row[2], letters)) for row in rows if "$" not in row[:2]]
    if not letters or any(inputs is None for _, inputs in labels):
        return None
    moves = [(row[0], read, row[1]) for row, inputs in labels for read in inputs]
    return (
        [row[1] for row in rows if row[0] == "$"],
        {row[0] for row in rows if row[1] == "$"},
        len(letters),
        moves,
    )


def walnut_lines(path):
    lines = [line.strip() for line in path.read_text(errors="replace").splitlines()]
    return [line for line in lines if line and not line.startswith("#")]


def is_walnut(path):
    lines = walnut_lines(path)
    return (
        lines in (["true"], ["false"])
        or len(lines) > 1
        and re.match(r"[{]|[ml]sd", lines[0])
        and lines[1][0].isdigit()
    )


def read_walnut(path):
    header, *lines = walnut_lines(path)
    tracks = []
    for track in re.findall(r"{.*?}|\w+", header):
        base = track.split("_")[-1]
        size = int(base) if base.isdigit() else DIGITS.get(base, 0)
        tracks.append({int(digit) for digit in re.findall(r"-?\d+", track)} if "{" in track else range(size))
    states, moves, size = [], [], 1
    for track in tracks:
        size *= len(track)
    for line in lines:
        if "->" not in line:
            states.append(line.split()[0])
            continue
        digits, targets = line.split("/")[0].split("->")
        inputs = [()]
        for digit, track in zip(digits.split(), tracks, strict=False):
            inputs = [(*head, last) for head in inputs for last in (track if digit == "*" else [int(digit)])]
        moves += [(states[-1], read, target) for read in inputs for target in targets.split()]
    return states[:1], set(states), size, moves


def expectations(initial, accepting, alphabet_size, moves):
    """Whether the machine is deterministic, and if it is also complete, whether it is vacuous."""
    targets, reads = defaultdict(set), defaultdict(set)
    for source, read, target in moves:
        targets[source].add(target)
        reads[source].add(read)
    if len(initial) != 1 or len(moves) != sum(map(len, reads.values())):
        return False, None

    def reached(start):
        seen = [start]
        known = {start}
        for state in seen:
            seen.extend(targets[state] - known)
            known |= targets[state]
        return known

    states = reached(initial[0])
    if not moves or any(len(reads[state]) != alphabet_size for state in states):
        return True, None
    recurs = states <= accepting or any(
        all(state in reached(other) for other in reached(state)) for state in states & accepting
    )
    return True, not recurs


def judge(borel, path):
    done = run(borel, "check", "--json", path)
    if not done.stdout:
        cause = re.sub(r"`.*?`", "…", done.stderr.partition("error: ")[2].partition(": ")[2])
        return ["refused", "refused: " + re.split("[;,\n]", cause)[0]]
    answer = json.loads(done.stdout)
    machine = {".txt": read_walnut, ".daut": read_daut}.get(path.suffix, read_drawing)(path)
    if machine is None:
        return ["read", "read, with no plain reading to compare"]
    is_deterministic, is_vacuous = expectations(*machine)
    counts = (
        ["read"]
        + ["deterministic"] * is_deterministic
        + ["deterministic and complete"] * (is_vacuous is not None)
    )
    if is_vacuous:
        counts.append("deterministic and complete, but no accepting state recurs")
    if (
        is_deterministic
        and answer["verdict"] == "ambiguous"
        or is_vacuous not in (None, answer.get("vacuous"))
    ):
        print(f"wrong: {path}")
        counts.append("WRONG")
    return counts


def main(borel, *folders):
    total = Counter()
    for folder in folders:
        paths = [path for path in sorted(Path(folder).rglob("*")) if path.is_file()]
        paths = [
            p for p in paths if p.suffix in (".dot", ".gv", ".daut") or p.suffix == ".txt" and is_walnut(p)
        ]
        counts = Counter(count for path in paths for count in judge(borel, path))
        print(
            f"{folder}: {len(paths)} files",
            *(f"{n:6} {what}" for what, n in sorted(counts.items())),
            sep="\n",
        )
        total += counts
    return total["WRONG"] > 0 or not total


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 2 else __doc__)

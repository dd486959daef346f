"""What the checks with real tools share: a scratch folder, and borel's reading of a file."""

import json
import os
import re
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path

BOREL = os.environ["BOREL"]
STRING = r'"(?:[^"\\]|\\.)*"'


@dataclass
class Machine:
    """Each transition is (from, read, the tuple of symbols written, to)."""

    states: list
    initial: list
    accepting: set
    transitions: list

    def symbols(self):
        """The input symbols and the output symbols that the transitions have."""
        inputs = {read for _, read, _, _ in self.transitions}
        outputs = {symbol for _, _, word, _ in self.transitions for symbol in word}
        return sorted(inputs), sorted(outputs)


def parse_session(text):
    """The machine of a session as borel writes it, with a space for each `␣`."""

    def strings(part):
        return [json.loads(found.replace("\\'", "'")) for found in re.findall(STRING, part)]

    def listed(key):
        found = re.search(rf"^ +{key}: \[((?:{STRING}|[^]])*)]", text, re.MULTILINE)
        return strings(found[1]) if found else None

    is_spaced = any(len(symbol) > 1 for symbol in listed("output"))
    transitions = []
    for row in re.findall(r"^ +\(from: .*", text, re.MULTILINE):
        source, read, write, target = strings(row)
        word = tuple(symbol.replace("␣", " ") for symbol in (write.split() if is_spaced else write))
        transitions.append((source, read.replace("␣", " "), word, target))
    states, accepting = listed("states"), listed("accepting")
    return Machine(states, listed("initial"), set(states if accepting is None else accepting), transitions)


class Desk(unittest.TestCase):
    """Each test runs its commands in a folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_command(self, *command, text="", codes=(0,)):
        done = subprocess.run(
            command, input=text, cwd=self.folder, capture_output=True, errors="replace", check=False
        )
        self.assertIn(done.returncode, codes, f"{command}\n{done.stdout[-2000:]}{done.stderr}")
        return done

    def call(self, *command, text="", codes=(0,)):
        return self.run_command(*command, text=text, codes=codes).stdout

    def convert(self, *arguments, text=""):
        return self.call(BOREL, "convert", *arguments, text=text)

    def read(self, *arguments, text=""):
        """The machine that borel reads, or None if it refuses the file, and what it says."""
        done = self.run_command(BOREL, "convert", *arguments, "-", text=text, codes=(0, 2))
        return (None if done.returncode else parse_session(done.stdout)), done.stderr

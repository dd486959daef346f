"""Every example in the README and the manual is run, and must print what its page shows.

Each page gets a folder and a shell of its own. A block whose opening line names a file, as in
```verilog extractor.v, is saved there. In a `console` block the lines after `$ COMMAND` must come
in that order in its output, where … stands for any text. The commands of an `sh` block must succeed.
"""

import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import BOREL

ROOT = Path(__file__).parents[3]
MARK = "@@@"
# A command with no subcommand opens the workbench, and the other programs are the reader's own.
NOT_RUN = re.compile(r"cargo |python3 |ghdl |\| ent|^borel( +[\w-]+\.\w+)? *(#.*)?$")


def steps(page):
    """Shell commands, each with the lines that it must print."""
    for kind, name, block in re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", page, re.DOTALL | re.MULTILINE):
        block = block.replace("\\\n", "")
        if name:
            yield f"printf %s {shlex.quote(block)} > {name}", []
        elif kind == "console":
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
                yield command, [line.strip() for line in shown.splitlines() if line.strip()]
        elif kind == "sh":
            yield from ((line, []) for line in block.splitlines() if not NOT_RUN.search(line))


class Manual(unittest.TestCase):
    def outputs(self, commands):
        with tempfile.TemporaryDirectory() as folder:
            shutil.copytree(ROOT / "tests/formats/linear", folder, dirs_exist_ok=True)
            shutil.copy(ROOT / "assets/gallery/paper-figure-2.ron", Path(folder) / "mine.ron")
            script = f'exec 2>&1\nborel() {{ {shlex.quote(BOREL)} "$@"; }}\n'
            script += "".join(f"{command}\necho {MARK}$?\n" for command in commands)
            environment = {**os.environ, "LC_ALL": "C.UTF-8"}
            done = subprocess.run(
                ["bash", "-c", script], cwd=folder, env=environment, input="", capture_output=True, text=True, check=True
            )
        return re.findall(rf"(.*?){MARK}(\d+)\n", done.stdout, re.DOTALL)

    def test_each_example_does_what_its_page_says(self):
        examples = 0
        for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
            page = list(steps(path.read_text()))
            for (command, shown), (output, code) in zip(page, self.outputs(it[0] for it in page), strict=True):
                examples += 1
                with self.subTest(page=path.name, command=command):
                    self.assertEqual(int(code) > 1, any(line.startswith("error") for line in shown), output)
                    printed = (line.strip() for line in output.splitlines())
                    for line in shown:
                        pattern = re.compile(".*".join(re.escape(part.strip()) for part in line.split("…")))
                        self.assertTrue(any(map(pattern.fullmatch, printed)), f"{line}\nis not in\n{output}")
        self.assertGreater(examples, 40)

    def test_each_link_leads_to_a_page_and_a_heading(self):
        for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
            for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", path.read_text()):
                with self.subTest(page=path.name, link=f"{target}#{anchor}"):
                    file = path.parent / target if target else path
                    self.assertTrue(file.exists())
                    headings = re.findall(r"^#+ (.*)", file.read_text(), re.MULTILINE) if anchor else [""]
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", it.lower()).replace(" ", "-") for it in headings])

"""The workbench in a pseudo-terminal, and the screen that it draws there.

It knows just the escape sequences that the workbench sends: moves, clearing and styles.
"""

import codecs
import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import termios
import time
import unicodedata
from typing import NamedTuple

TOKEN = re.compile(r"\x1b\[(\??)([0-9;]*)([A-Za-z])|([^\x1b]+)")
FRAME_END = re.compile(r"\x1b\[\?25[lh]")


class Style(NamedTuple):
    colour: int | None = None
    bold: bool = False
    dim: bool = False
    reverse: bool = False

    def after(self, codes):
        style, codes = self, iter(codes or [0])
        changes = {
            0: Style()._asdict(),
            1: {"bold": True},
            2: {"dim": True},
            7: {"reverse": True},
            22: {"bold": False, "dim": False},
            27: {"reverse": False},
            39: {"colour": None},
        }
        for code in codes:
            if code == 38:
                next(codes)
                style = style._replace(colour=next(codes))
            else:
                style = style._replace(**changes.get(code, {}))
        return style


class Console:
    """Runs `binary arguments…` in `folder`, which also holds its recovery files."""

    def __init__(self, binary, arguments, folder, columns, rows):
        self.size = columns, rows
        self.clear()
        self.place, self.style, self.pending = (0, 0), Style(), ""
        self.decoder = codecs.getincrementaldecoder("utf-8")()
        self.master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))
        folder = os.path.abspath(folder)
        environment = dict(os.environ, XDG_STATE_HOME=folder, XDG_DATA_HOME=folder)
        environment.pop("NO_COLOR", None)
        self.process = subprocess.Popen(
            [os.path.abspath(binary), *arguments],
            cwd=folder,
            env=environment,
            stdin=slave,
            stdout=slave,
            stderr=slave,
            start_new_session=True,
        )
        os.close(slave)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.master)

    def clear(self):
        columns, rows = self.size
        self.cells = [[(" ", Style())] * columns for _ in range(rows)]

    def text(self):
        return "\n".join("".join(glyph for glyph, _ in row) for row in self.cells)

    def press(self, keys):
        """Returns the time at which the keys were sent."""
        sent = time.perf_counter()
        os.write(self.master, keys.encode())
        return sent

    def see(self, *patterns, patience=60):
        """The time at which a whole frame arrived that matches every pattern, or None."""
        deadline = time.perf_counter() + patience
        while (left := deadline - time.perf_counter()) > 0:
            if not select.select([self.master], [], [], left)[0]:
                break
            self.pending += self.decoder.decode(os.read(self.master, 1 << 16))
            arrived = time.perf_counter()
            ends = [end.end() for end in FRAME_END.finditer(self.pending)]
            if ends:
                self.draw(self.pending[: ends[-1]])
                self.pending = self.pending[ends[-1] :]
                if self.shows(*patterns):
                    return arrived
        return None

    def shows(self, *patterns):
        text = self.text()
        return all(re.search(pattern, text) for pattern in patterns)

    def draw(self, output):
        for private, numbers, command, text in TOKEN.findall(output):
            numbers = [int(number) for number in numbers.split(";") if number]
            if text:
                self.write(text)
            elif private:
                continue
            elif command == "H":
                self.place = numbers[1] - 1, numbers[0] - 1
            elif command == "J":
                self.clear()
            elif command == "m":
                self.style = self.style.after(numbers)

    def write(self, text):
        x, y = self.place
        row = self.cells[y]
        for glyph in text:
            if unicodedata.combining(glyph):
                row[x - 1] = row[x - 1][0] + glyph, self.style
            else:
                row[x] = glyph, self.style
                x += 2 if unicodedata.east_asian_width(glyph) in "WF" else 1
        self.place = x, y

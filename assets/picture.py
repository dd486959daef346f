#!/usr/bin/env python3
"""Photographs the real workbench. With no option it makes the README's picture.

    cargo build --release && python3 assets/picture.py

It needs Pillow and the DejaVu fonts.
"""

import argparse
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT / "tests" / "bench"))
Console = import_module("console").Console

# Steps to E*, and puts the cursor on the cell [3,3].
KEYS = "]]]]]]]\t\tjjll"
FONT_SIZE, WIDTH, HEIGHT, MARGIN = 20, 12, 23, 16
# Background, foreground, and then red, green, yellow, blue, magenta and cyan.
PALETTES = {
    "dark": ["#171a21", "#d8dce4", "#f0777d", "#8fcf85", "#e8c06c", "#6fa8f0", "#d592ee", "#62c4d4"],
    "light": ["#ffffff", "#1e2228", "#c0262d", "#1f7d32", "#9a6700", "#1d5bc4", "#9b2fae", "#0b7a8a"],
}
# Those of the 256 colours that the theme uses.
FIXED_COLOURS = {28: "#008700", 31: "#0087af", 166: "#d75f00", 243: "#767676"}


def colours(style, palette):
    paper = palette[0]
    ink = FIXED_COLOURS.get(style.colour) or palette[1 + (style.colour or 0)]
    if style.dim:
        blend = Image.blend(Image.new("RGB", (1, 1), ink), Image.new("RGB", (1, 1), paper), 0.42)
        ink = blend.getpixel((0, 0))
    return (ink, paper) if style.reverse else (paper, ink)


def render(console, palette):
    columns, rows = console.size
    image = Image.new("RGB", (columns * WIDTH + 2 * MARGIN, rows * HEIGHT + 2 * MARGIN), palette[0])
    draw = ImageDraw.Draw(image)
    names = ["DejaVuSansMono.ttf", "DejaVuSansMono-Bold.ttf", "DejaVuSans.ttf"]
    regular, bold, dots = (ImageFont.truetype(name, FONT_SIZE, layout_engine=ImageFont.Layout.BASIC) for name in names)
    cells = [
        (MARGIN + x * WIDTH, MARGIN + y * HEIGHT, *cell)
        for y, row in enumerate(console.cells)
        for x, cell in enumerate(row)
    ]
    for x, y, _, style in cells:
        draw.rectangle([x, y, x + WIDTH - 1, y + HEIGHT - 1], fill=colours(style, palette)[0])
    for x, y, glyph, style in cells:
        font = dots if "\u2800" <= glyph <= "\u28ff" else bold if style.bold else regular
        # The font's accents are as wide as a cell, so each is laid over its letter.
        for index, part in enumerate(glyph):
            lift = 4 if index and glyph[0].isupper() else 0
            draw.text((x, y - lift), part, font=font, fill=colours(style, palette)[1])
    return image


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--binary", default=ROOT / "target" / "release" / "borel")
    parser.add_argument("--output", default=ROOT / "assets" / "workbench.png")
    parser.add_argument("--palette", choices=PALETTES, default="dark")
    parser.add_argument("--size", type=int, nargs=2, default=[160, 48], metavar=("COLUMNS", "ROWS"))
    parser.add_argument("--keys", default=KEYS, help="what to press first")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, Console(options.binary, [], folder, *options.size) as console:
        if console.see("normality") is None:
            sys.exit("the workbench showed no verdict")
        for key in options.keys:
            console.press(key)
            # An idle workbench draws nothing, so a silence means that it is done.
            while console.see(patience=0.2):
                pass
        render(console, PALETTES[options.palette]).quantize(128).save(options.output, optimize=True)


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Rewrites the pictures in tests/suite/pens/resvg/, which `path` and outline text are held to.

It needs `pip install resvg-py pillow`. Each picture is drawn white on black at eight times its
size and then averaged down, so that a pixel's shade is its coverage.
"""

import io
import json
import subprocess
from functools import cache
from pathlib import Path

import resvg_py  # type: ignore[import-not-found, unused-ignore]
from PIL import Image  # type: ignore[import-not-found, unused-ignore]

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "tests/suite/pens/resvg"
ZOOM = 8
CELL = 48

# A row of the picture for each, as in resvg.rs.
PENS = [
    'fill="white" fill-rule="evenodd"',
    'fill="white" fill-rule="nonzero"',
    'fill="none" stroke="white" stroke-width="3" stroke-linecap="round" stroke-linejoin="round"',
    'fill="none" stroke="white" stroke-width="2" stroke-linecap="square" stroke-linejoin="miter"',
]
WORDS = "AVATAR Top, Wýż Ωμέγα Жук 7½ →"
# The size, and the row on which the capitals stand.
LINES = [(12, 14), (20, 40), (34, 80)]
# DejaVu Sans has 2,048 units to the em, and 2,384 to the line.
EM = 2048 / 2384


@cache
def font_file() -> Path:
    command = ["cargo", "metadata", "--format-version", "1"]
    packages = json.loads(subprocess.check_output(command, cwd=ROOT))["packages"]
    manifest = next(it["manifest_path"] for it in packages if it["name"] == "dejavu")
    return next(Path(manifest).parent.rglob("DejaVuSans.ttf"))


def draw(width: int, height: int, body: str) -> Image.Image:
    # SVG has the corners of pixels on whole numbers, and Scan their centres.
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width * ZOOM}" height="{height * ZOOM}">'
        f'<g transform="scale({ZOOM}) translate(0.5 0.5)">{body}</g></svg>'
    )
    fonts = [str(font_file())]
    png = resvg_py.svg_to_bytes(svg, background="black", skip_system_fonts=True, font_files=fonts)
    return Image.open(io.BytesIO(png)).convert("L").reduce(ZOOM)


def main() -> None:
    paths = (FOLDER / "paths.txt").read_text(encoding="utf-8").splitlines()
    sheet = Image.new("L", (CELL * len(paths), CELL * len(PENS)))
    for column, data in enumerate(paths):
        for row, pen in enumerate(PENS):
            sheet.paste(draw(CELL, CELL, f'<path d="{data}" {pen}/>'), (CELL * column, CELL * row))
    sheet.save(FOLDER / "paths.png", optimize=True)

    lines = [
        f'<text x="4" y="{row + 0.5}" font-family="DejaVu Sans" font-size="{size * EM}" '
        f'fill="white">{WORDS}</text>'
        for size, row in LINES
    ]
    draw(560, 96, "".join(lines)).save(FOLDER / "text.png", optimize=True)


if __name__ == "__main__":
    main()

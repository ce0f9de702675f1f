#!/usr/bin/env python3
"""Rewrites src/render/text/font/supplement.bin.

The embedded-graphics crate ships the whole of each misc-fixed face, but its API reaches only the
pages of ISO 8859. This copies the further characters that Scan draws out of the crate's BDF files.
"""

import json
import re
import struct
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FACES = ["5x7", "5x8", "6x9", "6x10", "6x12", "7x13", "7x14", "9x15", "9x18", "10x20"]

# Of these code points, those are taken that every face has.
RANGES = [
    (0x0100, 0x021B),  # Latin Extended
    (0x0259, 0x0259),  # schwa
    (0x02BC, 0x02DD),  # apostrophe and accents on their own
    (0x03D1, 0x03F5),  # variants of Greek letters
    (0x0490, 0x04EF),  # Cyrillic of Ukrainian, Kazakh and others
    (0x1E00, 0x1EF3),  # Irish and Welsh
    (0x2010, 0x20AF),  # punctuation, superscripts, subscripts and currencies
    (0x2100, 0x230B),  # letterlike signs, fractions, arrows and mathematics
    (0x25A0, 0x25CF),  # geometric shapes
    (0x2660, 0x2666),  # suits
    (0x27E8, 0x27E9),  # angle brackets
]

# Where a face lacks one of these, it takes that of a face of much the same size.
BORROWED = "↖↗↘↙∠"
LENDERS = {"5x7": "5x8", "6x9": "5x8", "6x10": "5x8", "7x14": "7x13"}


def fonts_folder() -> Path:
    metadata = subprocess.check_output(["cargo", "metadata", "--format-version=1"], cwd=ROOT)
    (crate,) = (it for it in json.loads(metadata)["packages"] if it["name"] == "embedded-graphics")
    return Path(crate["manifest_path"]).parent / "fonts" / "src"


def read_face(path: Path) -> dict[int, list[int]]:
    """Each glyph's rows from the top, with the leftmost dot in the lowest bit."""
    pattern = r"(?s)\nENCODING (\d+)\n.*?\nBITMAP\n(.*?)ENDCHAR"
    return {
        int(code): [int(f"{int(row, 16):0{4 * len(row)}b}"[::-1], 2) for row in rows.split()]
        for code, rows in re.findall(pattern, path.read_text("latin-1"))
    }


def main() -> None:
    folder = fonts_folder()
    faces = [read_face(folder / f"{name}.bdf") for name in FACES]
    for name, lender in LENDERS.items():
        height = int(name.split("x")[1])
        for code in map(ord, BORROWED):
            rows = [0] * height + faces[FACES.index(lender)][code]
            faces[FACES.index(name)].setdefault(code, rows[-height:])
    words: list[int] = []
    for first, last in RANGES:
        for code in range(first, last + 1):
            if all(code in face for face in faces):
                words += [code, *(row for face in faces for row in face[code])]
    supplement = ROOT / "src/render/text/font/supplement.bin"
    supplement.write_bytes(struct.pack(f"<{len(words)}H", *words))


if __name__ == "__main__":
    main()

"""The files that the generated scripts read."""

import json
import random
import shutil
import struct
import subprocess
from pathlib import Path

import builds
import submissions

WIDTH, HEIGHT = 8, 6
LIBRARY = """let ink = teal
def used_line(a, b) { line a to b color ink }
"""
# Drawn by the release, in each format that it can both write and read.
SAMPLE = f"""canvas {WIDTH}, {HEIGHT} background transparent
circle (3, 3) radius 2.5 fill #f808 color navy antialias on
"""


def noise(count: int) -> bytes:
    return random.Random(count).randbytes(count)


def bmp(bits: int) -> bytes:
    """Uncompressed, with a palette if a pixel has 8 bits or fewer."""
    palette = noise(4 << bits) if bits <= 8 else b""
    rows = noise((WIDTH * bits + 31) // 32 * 4 * HEIGHT)
    start = 54 + len(palette)
    head = struct.pack(
        "<2sI4xIIiiHH24x", b"BM", start + len(rows), start, 40, WIDTH, HEIGHT, 1, bits
    )
    return head + palette + rows


def tga(image_type: int, bits: int, descriptor: int) -> bytes:
    """Types from 9 up are run-length coded: here each row is one run."""
    size = (bits + 7) // 8
    head = struct.pack("<2xB9xHHBB", image_type, WIDTH, HEIGHT, bits, descriptor)
    if image_type < 9:
        return head + noise(WIDTH * HEIGHT * size)
    colours = noise(HEIGHT * size)
    runs = (bytes([127 + WIDTH]) + colours[at : at + size] for at in range(0, len(colours), size))
    return head + b"".join(runs)


PICTURES: dict[str, bytes | None] = {
    **dict.fromkeys(["sample.png", "sample.gif", "sample.bmp", "sample.ppm", "sample.pbm"]),
    "colour.bmp": bmp(24),
    "palette.bmp": bmp(4),
    "high-colour.bmp": bmp(16),
    "colour.tga": tga(2, 24, 0),
    "grey.tga": tga(3, 8, 0x10),
    "runs.tga": tga(10, 32, 0x28),
}


def font() -> Path:
    """A TrueType font other than the built-in one, from the crate that holds both."""
    command = ["cargo", "metadata", "--locked", "--format-version=1"]
    command.append("--filter-platform=x86_64-unknown-linux-gnu")  # to download fewer crates
    packages = json.loads(subprocess.check_output(command, cwd=builds.CHECKOUT))["packages"]
    manifest = next(package["manifest_path"] for package in packages if package["name"] == "dejavu")
    return next(Path(manifest).parent.rglob("DejaVuSerif.ttf"))


def write(folder: Path, released: Path) -> None:
    (folder / "library.scan").write_text(LIBRARY, encoding="utf-8")
    (folder / "key.scan").write_text(submissions.KEY, encoding="utf-8")
    shutil.copy(font(), folder / "serif.ttf")
    for name, contents in PICTURES.items():
        if contents:
            (folder / name).write_bytes(contents)
        else:
            command = [str(released), "render", "-e", SAMPLE, "-o", name]
            subprocess.run(command, cwd=folder, check=True, capture_output=True)

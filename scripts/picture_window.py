#!/usr/bin/env python3
"""Makes the manual's pictures of the window, by working the real one under Xvfb.

    python3 scripts/picture_window.py target/release/scan

Needs Linux, Xvfb, xdotool and ImageMagick.
"""

import argparse
import os
import struct
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
IMAGES = ROOT / "docs" / "images"
OPENING_SIZE = (1200, 700)
FILM_SIZE = (900, 560)
# The pixels of examples/drag-line.scan, and those to which the film drags the line's end.
CANVAS = (16, 12)
ROUTE = [(12, 8), (12, 7), (13, 6), (13, 5), (13, 4), (12, 3), (11, 3), (10, 4), (9, 5), (8, 6)]
ROUTE += [(7, 7), (6, 8), (5, 9), (5, 10), (6, 10), (7, 10), (8, 10), (9, 10), (10, 9), (11, 9)]


class Window:
    def __init__(self, folder: Path, environment: dict[str, str], size: tuple[int, int]) -> None:
        self.folder, self.environment, self.size = folder, environment, size

    def xdotool(self, words: str) -> None:
        subprocess.run(["xdotool", *words.split()], env=self.environment, check=True)

    def screen(self) -> bytes:
        """The screen in the format of xwd, once it has stopped changing."""
        before = b""
        while (now := (self.folder / "Xvfb_screen0").read_bytes()) != before:
            before = now
            time.sleep(1)
        return now

    def save(self, path: Path, *drawing: str) -> None:
        crop = ["-crop", f"{self.size[0]}x{self.size[1]}+0+0", "+repage"]
        command = ["convert", "xwd:-", *crop, *drawing, "-strip", str(path)]
        subprocess.run(command, input=self.screen(), check=True)

    def canvas(self) -> tuple[int, int, int]:
        """The left, top and width of a white canvas whose top row is empty."""
        screen, white = self.screen(), b"\xff\xff\xff\x00"
        fields = struct.unpack(">20I", screen[:80])
        dots, row_bytes = screen[fields[0] + 12 * fields[19] :], fields[12]
        top, left = divmod(dots.index(white * 100), row_bytes)
        right = dots[top * row_bytes : (top + 1) * row_bytes].rindex(white * 100) + 400
        return left // 4, top, (right - left) // 4


@contextmanager
def watch(scan: str, script: Path, size: tuple[int, int] = OPENING_SIZE) -> Iterator[Window]:
    with tempfile.TemporaryDirectory() as folder:
        options = "-displayfd 1 -screen 0 1280x800x24 -nolisten tcp -noreset -nocursor -fbdir"
        started = [subprocess.Popen(["Xvfb", *options.split(), folder], stdout=subprocess.PIPE)]
        try:
            assert started[0].stdout
            environment = {**os.environ, "DISPLAY": f":{int(started[0].stdout.readline())}"}
            environment.pop("WAYLAND_DISPLAY", None)
            started.append(subprocess.Popen([scan, "watch", script], env=environment))
            window = Window(Path(folder), environment, size)
            window.xdotool(
                "search --sync --onlyvisible --name Scan$ windowmove %1 0 0 "
                f"windowsize %1 {size[0]} {size[1]} mousemove 2 2"
            )
            window.screen()
            yield window
        finally:
            for process in reversed(started):
                process.terminate()
                process.wait()


def pointer(x: int, y: int) -> list[str]:
    """ImageMagick's arguments to draw the pointer, which Xvfb leaves out."""
    outline = [(0, 0), (0, 19), (5, 15), (8, 22), (11, 21), (8, 14), (14, 14)]
    corners = " ".join(f"{x + right},{y + down}" for right, down in outline)
    return ["-fill", "white", "-stroke", "black", "-draw", f"polygon {corners}"]


def film(window: Window) -> None:
    left, top, width = window.canvas()
    side = width // CANVAS[0]
    window.xdotool("key g i")
    frames: list[str] = []
    for index, (column, row) in enumerate(ROUTE):
        x, y = left + column * side + side // 2, top + (CANVAS[1] - row) * side - side // 2
        window.xdotool(f"mousemove {x} {y}" + (" mousedown 1" if index == 0 else ""))
        frame = window.folder / f"{index}.png"
        window.save(frame, *pointer(x, y))
        frames += ["-delay", "120" if index == 0 else "28", str(frame)]
    small = ["+dither", "-colors", "64", "+remap", "-layers", "optimize"]
    subprocess.run(["convert", *frames, *small, IMAGES / "drag-line.gif"], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("scan", help="the program to picture")
    scan = parser.parse_args().scan
    with watch(scan, ROOT / "examples" / "drag-line.scan", FILM_SIZE) as window:
        film(window)
    with watch(scan, ROOT / "examples" / "drag-bezier.scan") as window:
        window.save(IMAGES / "controls.png")
    with watch(scan, IMAGES / "window.scan") as window:
        window.xdotool("key Home")
        left, top, width = window.canvas()
        # The pixel of the seventh step is column 19 and row 3 of 27.
        x, y = left + width * 39 // 54, top + width * 7 // 54
        window.xdotool(f"mousemove {x} {y} key g i" + " Right" * 7)
        window.save(IMAGES / "window.png")
    with watch(scan, IMAGES / "debugger.scan") as window:
        window.xdotool("key g" + " n" * 29)
        window.save(IMAGES / "debugger.png")


if __name__ == "__main__":
    main()

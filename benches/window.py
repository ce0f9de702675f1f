#!/usr/bin/env python3
"""Measures `scan watch` under Xvfb: time from a save to the screen, idle CPU, keys and memory.

    python3 benches/window.py target/release/scan examples/tour.scan
    python3 benches/window.py target/release/scan --lines 100000
    python3 benches/window.py target/release/scan --debugger
    python3 benches/window.py target/release/scan --drag
    python3 benches/window.py target/release/scan --clicks

Needs Linux, Xvfb and xdotool. The script is copied, and must not be an animation.
"""

import argparse
import ctypes
import mmap
import os
import random
import statistics
import struct
import subprocess
import tempfile
import time
from pathlib import Path

SAVES = 21
IDLE_SECONDS = 10
# A dot that shows the canvas when the window has just opened.
MIDDLE = (600, 336)
# Rows of the window that hold the stepping panel's source, and the count of an algorithm's steps.
PANEL_ROWS = range(10, 320)
DRAGS = 100
CLICKS = 10
# The colour of a handle's ring.
RING = 0x0078FF
# The left and right of a part of the canvas that is clear of a dragged handle, and of the panel.
CANVAS_COLUMNS, PANEL_COLUMNS = range(400), range(740, 1200)
# The rows that hold a table under three controls.
TABLE_ROWS = range(220, 600)

class Screen:
    """Xvfb's frame buffer, which it keeps in a file in the format of xwd."""

    def __init__(self, path):
        with open(path, "rb") as file:
            self.bytes = mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ)
        fields = struct.unpack(">20I", self.bytes[:80])
        self.start, self.row_bytes = fields[0] + 12 * fields[19], fields[12]

    def dot(self, x, y):
        return struct.unpack_from("<I", self.bytes, self.start + y * self.row_bytes + 4 * x)[0] & 0xFFFFFF

    def rows(self, rows):
        return self.bytes[self.start + rows.start * self.row_bytes : self.start + rows.stop * self.row_bytes]

    def part(self, columns: range, rows: range) -> list[bytes]:
        starts = (self.start + y * self.row_bytes for y in rows)
        return [self.bytes[start + 4 * columns.start : start + 4 * columns.stop] for start in starts]


class Pointer:
    """Moves the pointer through XTest, as xdotool does, but without the time to start a program."""

    def __init__(self, display: str) -> None:
        self.xlib, self.xtest = ctypes.CDLL("libX11.so.6"), ctypes.CDLL("libXtst.so.6")
        self.xlib.XOpenDisplay.restype = ctypes.c_void_p
        self.display = ctypes.c_void_p(self.xlib.XOpenDisplay(display.encode()))

    def move(self, x: int, y: int) -> None:
        self.xtest.XTestFakeMotionEvent(self.display, -1, x, y, ctypes.c_ulong(0))
        self.xlib.XFlush(self.display)


def milliseconds_until(condition, start):
    while not condition():
        if time.perf_counter() - start > 60:
            raise SystemExit("the window did not change within a minute")
        time.sleep(0.001)
    return (time.perf_counter() - start) * 1000


def cpu_seconds(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def peak_megabytes(pid):
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def random_lines(count):
    rng = random.Random(1)
    point = lambda: f"({rng.randrange(1920)}, {rng.randrange(1080)})"
    lines = (f"line {point()} to {point()} color #{rng.getrandbits(24):06x}\n" for _ in range(count))
    return "canvas 1920, 1080\n" + "".join(lines)


def report(what, times):
    print(f"| {what} | {statistics.median(times):.0f} ms | {max(times):.0f} ms |")


def measure(scan, text, mode, folder, environment):
    screen, script = Screen(folder / "Xvfb_screen0"), folder / "bench.scan"

    def xdotool(*words):
        subprocess.run(["xdotool", *words], env=environment, check=True)

    def save(color):
        """Saves by rename, with a last statement that gives the canvas a colour to wait for."""
        (folder / "new").write_text(f"{text}\nclear #{color:06x}\n")
        start = time.perf_counter()
        os.replace(folder / "new", script)
        return start

    def act(*words):
        """Includes starting xdotool."""
        time.sleep(0.3)
        before, start = screen.rows(PANEL_ROWS), time.perf_counter()
        press = subprocess.Popen(["xdotool", *words], env=environment)
        elapsed = milliseconds_until(lambda: screen.rows(PANEL_ROWS) != before, start)
        press.wait()
        return elapsed

    def key(name):
        return act("key", name)

    def debug() -> None:
        """Steps at eight places all over the run, which it reaches by clicking."""
        script.write_text(text)
        time.sleep(1)
        report("the first step", [key("b")])
        line, over = "a line on or back", "a line on or back, over calls"
        names = {"b": line, "n": line, "v": over, "m": over, "u": "out of a call"}
        times: dict[str, list[float]] = {}
        for y in range(400, 160, -30):
            act("mousemove", "80", str(y), "click", "1")
            for letter in "bbnnuvvvmmb":
                times.setdefault(names[letter], []).append(key(letter))
        for name, each in times.items():
            report(name, each)

    def click() -> None:
        """Clicks all over the picture after each of three saves."""
        times: dict[str, list[float]] = {}

        def record(what: str, elapsed: float) -> None:
            times.setdefault(what, []).append(elapsed)
            # The painters are found in the background, and may take longer.
            while True:
                used = cpu_seconds(window.pid)
                time.sleep(0.5)
                if cpu_seconds(window.pid) - used < 0.025:
                    break

        for color in range(0x123401, 0x123404):
            xdotool("mousemove", "2", "2")
            start = save(color)
            record("a plain run", milliseconds_until(lambda color=color: screen.dot(*MIDDLE) == color, start))
            script.write_text(text)
            milliseconds_until(lambda color=color: screen.dot(*MIDDLE) != color, time.perf_counter())
            for index in range(CLICKS):
                x, y = 400 + index * 70 % 200, 240 + index * 50 % 190
                elapsed = act("mousemove", str(x), str(y), "click", "1")
                record("a later click" if index else "the first click", elapsed)
        for name, each in times.items():
            report(name, each)

    start = save(0x123400)
    xdotool("mousemove", "2", "2")
    window = subprocess.Popen([scan, "watch", script], env=environment, stdout=subprocess.DEVNULL)
    try:
        xdotool("search", "--sync", "--onlyvisible", "--name", "bench.scan", "windowmove", "0", "0")
        milliseconds_until(lambda: screen.dot(*MIDDLE) == 0x123400, start)
        if mode:
            {"debugger": debug, "clicks": click}[mode]()
            print(f"| peak memory | | {peak_megabytes(window.pid):.0f} MB |")
            return
        times = []
        for color in range(0x123401, 0x123401 + SAVES):
            time.sleep(random.uniform(0.1, 0.2))
            times.append(milliseconds_until(lambda color=color: screen.dot(*MIDDLE) == color, save(color)))
        report("save to screen", times)

        before = cpu_seconds(window.pid)
        time.sleep(IDLE_SECONDS)
        share = (cpu_seconds(window.pid) - before) / IDLE_SECONDS

        report("G, the grid", [key("g") for _ in range(10)])
        report("first Up, from the end", [key("Up")])
        report("Up, one statement back", [key("Up") for _ in range(5)])
        report("Left, one step back", [key("Left") for _ in range(10)])
        report("Home", [key("Home")])
        report("Down, one statement on", [key("Down") for _ in range(5)])
        print(f"| idle, as a share of one core | {share:.1%} | |")
        print(f"| peak memory | | {peak_megabytes(window.pid):.0f} MB |")
    finally:
        window.terminate()
        window.wait()


def drag(scan: str, script: Path, keys: list[str], folder: Path, environment: dict[str, str]) -> None:
    """Drags the rightmost handle up and down, and waits each time for both the pixels and the table."""
    screen, pointer = Screen(folder / "Xvfb_screen0"), Pointer(environment["DISPLAY"])

    def xdotool(*words: str) -> None:
        subprocess.run(["xdotool", *words], env=environment, check=True)
        time.sleep(1)

    def parts() -> list[list[bytes]]:
        return [screen.part(CANVAS_COLUMNS, range(100, 600)), screen.part(PANEL_COLUMNS, TABLE_ROWS)]

    window = subprocess.Popen([scan, "watch", script], env=environment)
    try:
        xdotool("search", "--sync", "--onlyvisible", "--name", script.name, "windowmove", "0", "0")
        xdotool("mousemove", "2", "2", "key", *keys)
        x, y = max((x, y) for x in range(PANEL_COLUMNS.start) for y in range(640) if screen.dot(x, y) == RING)
        x -= 7
        xdotool("mousemove", str(x), str(y), "mousedown", "1")
        times = []
        for index in range(DRAGS):
            time.sleep(random.uniform(0.05, 0.07))
            before, start = parts(), time.perf_counter()
            pointer.move(x, y + (160, 40, 200, 0)[index % 4])
            times.append(milliseconds_until(lambda old=before: all(map(list.__ne__, parts(), old)), start))
        xdotool("mouseup", "1")
        report(f"{script.name}, {' '.join(keys)}", times)
    finally:
        window.terminate()
        window.wait()


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("scan", help="the program to measure")
    work = parser.add_mutually_exclusive_group(required=True)
    work.add_argument("script", nargs="?", type=Path, help="a script with six shapes or more")
    work.add_argument("--lines", type=int, help="this many random lines on 1920 by 1080")
    work.add_argument("--debugger", action="store_true", help="step by lines through a million statements")
    work.add_argument("--drag", action="store_true", help="drag the end of a line, with its table showing")
    work.add_argument("--clicks", action="store_true", help="click on the pixels of a hand-written renderer")
    arguments = parser.parse_args()
    if arguments.drag:
        text = None
    elif arguments.debugger:
        text = Path(__file__).with_name("own-lines.scan").read_text()
    elif arguments.clicks:
        text = Path(__file__).with_name("own-renderer.scan").read_text()
    else:
        text = arguments.script.read_text() if arguments.script else random_lines(arguments.lines)

    with tempfile.TemporaryDirectory() as folder:
        options = ["-displayfd", "1", "-screen", "0", "1280x800x24", "-nolisten", "tcp", "-noreset", "-nocursor"]
        server = subprocess.Popen(["Xvfb", *options, "-fbdir", folder], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        try:
            environment = {**os.environ, "DISPLAY": f":{int(server.stdout.readline())}"}
            environment.pop("WAYLAND_DISPLAY", None)
            print("| The window | Median | Slowest |\n|---|--:|--:|")
            if arguments.drag:
                benches = Path(__file__).resolve().parent
                drag(arguments.scan, benches.parent / "examples/drag-line.scan", ["g", "i"], Path(folder), environment)
                drag(arguments.scan, benches / "own-drag.scan", ["t"], Path(folder), environment)
            else:
                mode = "debugger" if arguments.debugger else "clicks" if arguments.clicks else None
                measure(arguments.scan, text, mode, Path(folder), environment)
        finally:
            server.terminate()
            server.wait()


if __name__ == "__main__":
    main()

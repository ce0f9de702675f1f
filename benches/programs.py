#!/usr/bin/env python3
"""Times the pairs of programs in benches/programs/, in Scan and in Lua 5.4, and prints a table.

Both of a pair must print the same. Scan's time is that of its whole process, with a picture
written; Lua's leaves out its start-up.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ROOT / "benches" / "programs"
SCAN = Path(os.environ.get("SCAN", ROOT / "target" / "release" / "scan"))
LUA = "lua5.4"

Command = Sequence[str | Path]
Summary = Callable[[Sequence[float]], float]


@dataclass(frozen=True)
class Row:
    """The times of one pair, in milliseconds."""

    title: str
    scan: float
    lua: float


def run(command: Command) -> tuple[float, list[str]]:
    """Gives the milliseconds that a command took, and the words that it printed."""
    start = time.perf_counter()
    done = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True)
    return (time.perf_counter() - start) * 1000, done.stdout.split()


def measure(script: Path, scan: Path, runs: int, summary: Summary = statistics.median) -> Row:
    """The two take turns, so that a busy moment falls on both alike."""
    with tempfile.TemporaryDirectory() as folder:
        commands: list[Command] = [
            [scan, "render", script, "-o", Path(folder) / "picture.png"],
            [LUA, script.with_suffix(".lua")],
            [LUA, "-e", ""],
        ]
        (_, ours), (_, theirs), _ = map(run, commands)
        if not ours or ours != theirs:
            sys.exit(f"{script.name} printed {ours}, but its twin in Lua printed {theirs}")
        rounds = [[run(command)[0] for command in commands] for _ in range(runs)]
    in_scan, in_lua, start_up = map(summary, zip(*rounds, strict=True))
    title = script.read_text(encoding="utf-8").splitlines()[0].removeprefix("# ")
    return Row(title, in_scan, in_lua - start_up)


def table(
    runs: int, scan: Path = SCAN, names: Sequence[str] = (), summary: Summary = statistics.median
) -> list[Row]:
    """Prints the table, and gives its rows. With no names it has every program."""
    scripts = [PROGRAMS / f"{name}.scan" for name in names] or sorted(PROGRAMS.glob("*.scan"))
    print("| Work | Scan | Lua 5.4 | Times Lua |\n|---" + "|--:" * 3 + "|")
    rows = []
    for script in scripts:
        row = measure(script, scan, runs, summary)
        cells = f"{row.scan:,.0f} ms | {row.lua:,.0f} ms | {row.lua / row.scan:.2f}"
        print(f"| {row.title} | {cells} |", flush=True)
        rows.append(row)
    mean = statistics.geometric_mean(row.lua / row.scan for row in rows)
    print(f"\nGeometric mean: {mean:.2f} times Lua.\n")
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="time only these programs, such as `life`")
    parser.add_argument("--scan", type=Path, default=SCAN, help="a release build of Scan")
    parser.add_argument("--runs", type=int, default=7, help="how many runs each time is taken from")
    parser.add_argument("--least", action="store_true", help="take the least time, not the median")
    arguments = parser.parse_args()
    summary: Summary = min if arguments.least else statistics.median
    table(arguments.runs, arguments.scan, arguments.names, summary)


if __name__ == "__main__":
    main()

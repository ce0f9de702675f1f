"""The programs in benches/programs/, each beside its twin in Lua 5.4."""

import statistics
import subprocess
import sys
from pathlib import Path

from harness import ROOT, SCAN, WORK, Command, milliseconds

LUA = "lua5.4"


def printed(command: Command) -> list[str]:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout.split()


def measure(script: Path, runs: int) -> tuple[float, float]:
    """Scan's time is its whole process, with a picture written. Lua's leaves out its start-up."""
    commands: list[Command] = [
        [SCAN, "render", script, "-o", WORK / "program.png"],
        [LUA, script.with_suffix(".lua")],
        [LUA, "-e", ""],
    ]
    ours, theirs, _ = map(printed, commands)
    if not ours or ours != theirs:
        sys.exit(f"{script.name} printed {ours}, but its twin in Lua printed {theirs}")
    rounds = [[milliseconds(command) for command in commands] for _ in range(runs)]
    in_scan, in_lua, start_up = map(statistics.median, zip(*rounds, strict=True))
    return in_scan, in_lua - start_up


def table(runs: int) -> None:
    print("| Work | Scan | Lua 5.4 | Times Lua |\n|---" + "|--:" * 3 + "|")
    ratios = []
    for script in sorted((ROOT / "benches" / "programs").glob("*.scan")):
        title = script.read_text(encoding="utf-8").splitlines()[0].removeprefix("# ")
        in_scan, in_lua = measure(script, runs)
        ratios.append(in_lua / in_scan)
        print(f"| {title} | {in_scan:,.0f} ms | {in_lua:,.0f} ms | {ratios[-1]:.1f} |", flush=True)
    print(f"\nGeometric mean: {statistics.geometric_mean(ratios):.1f} times Lua.\n")

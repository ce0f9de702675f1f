#!/usr/bin/env python3
"""Times Scan beside its peers, and prints the tables of docs/performance.md.

It builds Scan, and installs the peers under target/ and from apt.
"""

import argparse
import importlib
import os
import statistics
import subprocess
import sys

sys.dont_write_bytecode = True
import scenes
from harness import PYTHON, ROOT, SCAN, WORK, check_alike, install, milliseconds


def prepare(scene, tool):
    """Writes a tool's program, and gives its command and the picture that it makes."""
    stem = WORK / ("".join(filter(str.isalnum, scene.title.replace("×", "x"))) + "-" + tool)
    program = stem.with_suffix({"scan": ".scan", "ppmdraw": ".txt"}.get(tool, ".py"))
    picture = stem.with_suffix(".png")
    program.write_text(scene.program(tool))
    pipeline = 'ppmmake white "$1" "$2" | ppmdraw -scriptfile "$3" | pnmtopng > "$4"'
    command = {
        "scan": [SCAN, "render", program, "-o", picture],
        "ppmdraw": ["sh", "-c", pipeline, "sh", str(scene.width), str(scene.height), program, picture],
    }.get(tool, [PYTHON, program, picture])
    return command, picture


def medians(commands, runs):
    """The tools take turns, so that a busy moment falls on all alike. One warm-up run is left out."""
    warm_up = {name: milliseconds(command) for name, command in commands.items()}
    # A peer that is far behind the fastest peer cannot matter, and is not run again.
    best_peer = min((ms for name, ms in warm_up.items() if name != "scan"), default=0)
    rivals = [name for name, ms in warm_up.items() if ms <= 2 * best_peer or name == "scan"]
    rounds = [{name: milliseconds(commands[name]) for name in rivals} for _ in range(runs)]
    return warm_up | {name: statistics.median(times[name] for times in rounds) for name in rivals}


def race(runs):
    print("| Work | Scan | OpenCV | Pillow | ppmdraw | Times the fastest | PNG size |\n|---" + "|--:" * 6 + "|")
    ratios = []
    for scene in scenes.race():
        prepared = {tool: prepare(scene, tool) for tool in scene.bodies}
        times = medians({tool: command for tool, (command, _) in prepared.items()}, runs)
        for _, picture in prepared.values():
            check_alike(prepared["scan"][1], picture)
        ratios.append(min(ms for tool, ms in times.items() if tool != "scan") / times["scan"])
        size = prepared["scan"][1].stat().st_size / prepared[scene.size_peer][1].stat().st_size
        cells = [f"{times[tool]:,.0f} ms" if tool in times else "" for tool in ("scan", "OpenCV", "Pillow", "ppmdraw")]
        print(f"| {scene.title} | {' | '.join(cells)} | {ratios[-1]:.1f} | {size:.2f} |", flush=True)
    print(f"\nGeometric mean: {statistics.geometric_mean(ratios):.1f} times the fastest peer.\n")


def libraries(runs):
    manifest, target = ROOT / "benches" / "libraries" / "Cargo.toml", WORK / "libraries"
    subprocess.run(["cargo", "build", "--release", "--quiet", "--manifest-path", manifest, "--target-dir", target], check=True)
    print("| Drawing alone | Scan | Scan, one core | imageproc | tiny-skia |\n|---" + "|--:" * 4 + "|")
    for scene in scenes.race()[1:5]:
        script = prepare(scene, "scan")[0][2]
        shapes = script.with_suffix(".shapes")
        shapes.write_text(scene.table)

        def measure(library, scene=scene, script=script, shapes=shapes, **options):
            picture = WORK / f"drawn-{library}.ppm"
            command = [target / "release" / "libraries", library, scene.kind, script, shapes, picture]
            output = subprocess.check_output(command, text=True, **options)
            check_alike(WORK / "drawn-scan.ppm", picture)
            return float(output)

        one_core = lambda: os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
        rounds = [
            [measure("scan"), measure("scan", preexec_fn=one_core), measure("imageproc"), measure("tiny-skia")]
            for _ in range(runs)
        ]
        cells = [f"{statistics.median(times):,.0f} ms" for times in zip(*rounds)]
        print(f"| {scene.title} | {' | '.join(cells)} |", flush=True)
    print()


def peak_megabytes(command):
    # The child starts as a copy of its parent, so a small process has to start it.
    probe = "import os, sys; print(os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)[2].ru_maxrss)"
    return int(subprocess.check_output([PYTHON, "-S", "-c", probe, *command])) / 1024


def scale(runs):
    def loop(count):
        body = f"for i in 1 to {count} {{ circle (random(0, 1919), random(0, 1079)) radius 3 color hsl(i, 90, 50) }}"
        return scenes.Scene(f"a loop of {count:,} circles", 1920, 1080, {"scan": body})

    def fill(side):
        scene = scenes.corridor(side)
        scene.title = f"the corridor on {side}×{side}"
        return scene

    print("| Work | Time | Peak memory |\n|---|--:|--:|")
    lines = [scenes.scattered(f"{count:,} lines", "line", count) for count in (10_000, 100_000, 1_000_000)]
    others = [fill(1280), fill(4096), fill(12928), loop(10_000), loop(1_000_000), loop(10_000_000)]
    commands = {scene.title: prepare(scene, "scan")[0] for scene in lines + others}
    rounds = [[milliseconds(command) for command in commands.values()] for _ in range(runs)]
    for (title, command), times in zip(commands.items(), zip(*rounds)):
        print(f"| {title} | {statistics.median(times):,.0f} ms | {peak_megabytes(command):.0f} MB |", flush=True)
    print()


def main():
    # Some need the peers, so they are imported once those are installed.
    in_modules = {name: lambda runs, name=name: importlib.import_module(name).table(runs) for name in ("shapes", "programs", "sweep")}
    tables = {"race": race, **in_modules, "libraries": libraries, "scale": scale}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=tables, help="print just this table")
    parser.add_argument("--runs", type=int, default=7, help="how many runs each median is taken from")
    arguments = parser.parse_args()
    install()
    for name, table in tables.items():
        if arguments.only in (None, name):
            table(arguments.runs)


if __name__ == "__main__":
    main()

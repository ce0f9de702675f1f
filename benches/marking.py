#!/usr/bin/env python3
"""Times `scan mark` on a class, against one key and against a lesson of four parts.

    python3 benches/marking.py target/release/scan

The submissions get through every case, right or wrong. Those for the key are copies from
examples/class. Those for the lesson are its solution, its starter and two slips, in a ZIP file.
"""

import argparse
import json
import shutil
import statistics
import subprocess
import tempfile
import time
import zipfile
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
CLASS = EXAMPLES / "class"
LESSON = EXAMPLES / "lessons" / "04-bresenham.md"
SUBMISSIONS = 100
STUDENTS = 120
RUNS = 5


def measure(title: str, command: list[str | Path]) -> None:
    seconds: list[float] = []
    for _ in range(RUNS):
        start = time.perf_counter()
        run = subprocess.run([*command, "--format", "json"], stdout=subprocess.PIPE, check=False)
        seconds.append(time.perf_counter() - start)
    rows = json.loads(run.stdout)
    passed = sum(row["passed"] for row in rows)
    median = statistics.median(seconds)
    print(f"{title}: {passed} of {len(rows)} pass; median of {RUNS} runs: {median:.2f} s")


def write_submissions(folder: Path) -> None:
    patterns = ["right-*.scan", "slip-first-p.scan", "slip-last-pixel.scan"]
    samples = [path for pattern in patterns for path in sorted(CLASS.glob(f"*/{pattern}"))]
    folder.mkdir()
    for number in range(SUBMISSIONS):
        shutil.copy(samples[number % len(samples)], folder / f"{number:03}.scan")


def lesson_block(role: str) -> str:
    return LESSON.read_text(encoding="utf-8").split(f"```scan {role}\n")[1].split("```")[0]


def write_students(path: Path) -> None:
    solution = lesson_block("solution")
    slips = [solution.replace("2 * dy - dx", "dy - dx"), solution.replace("x += sx", "x += 1")]
    assert solution not in slips, "the lesson's solution has changed"
    samples = [solution, solution, lesson_block("starter"), *slips]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for number in range(STUDENTS):
            name = f"Student {number}_{number}_assignsubmission_file/{LESSON.stem}.scan"
            archive.writestr(name, samples[number % len(samples)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scan", help="the command to measure")
    scan: str = parser.parse_args().scan
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_submissions(folder / "class")
        key = CLASS / "key.scan"
        measure("a key of 300 cases", [scan, "mark", key, folder / "class", "--function=my_line"])
        write_students(folder / "class.zip")
        command: list[str | Path] = [scan, "mark", LESSON, folder / "class.zip"]
        measure("a lesson of four parts", command)
        measure("the same with feedback", [*command, "-o", folder / "feedback"])


if __name__ == "__main__":
    main()

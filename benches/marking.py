#!/usr/bin/env python3
"""Times `scan mark` on 100 submissions of 300 cases each.

    python3 benches/marking.py target/release/scan

The submissions are copies of those in examples/class that get through every case, right or wrong.
"""

import argparse
import json
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

CLASS = Path(__file__).resolve().parent.parent / "examples" / "class"
SUBMISSIONS = 100
RUNS = 5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scan", help="the command to measure")
    scan: str = parser.parse_args().scan
    patterns = ["right-*.scan", "slip-first-p.scan", "slip-last-pixel.scan"]
    samples = [path for pattern in patterns for path in sorted(CLASS.glob(f"*/{pattern}"))]
    seconds: list[float] = []
    with tempfile.TemporaryDirectory() as folder:
        for number in range(SUBMISSIONS):
            shutil.copy(samples[number % len(samples)], Path(folder) / f"{number:03}.scan")
        options = ["--function", "my_line", "--format", "json"]
        command = [scan, "mark", str(CLASS / "key.scan"), folder, *options]
        for _ in range(RUNS):
            start = time.perf_counter()
            output = subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout
            seconds.append(time.perf_counter() - start)
    marks = json.loads(output)
    passed = sum(mark["passed"] for mark in marks)
    print(f"{len(marks)} submissions of {marks[0]['cases']} cases, of which {passed} pass")
    print(f"median of {RUNS} runs: {statistics.median(seconds):.2f} s")


if __name__ == "__main__":
    main()

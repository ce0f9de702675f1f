#!/usr/bin/env python3
"""Compares a build of Scan with each release, on generated scripts.

Pixels, printed output, exit codes, traces and the text of `scan fmt` must be the same, and JSON may
only gain fields. Exits with 1 if they are not.
"""

import argparse
import io
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import builds
import files
import vocabulary
from cases import KINDS, plan
from trial import Setup, Verdict, try_case

FULL_COUNT = 4000
SHOWN = 10


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--version", type=int, choices=list(builds.RELEASES), help="one release; else each")
    add("--released", type=Path, metavar="PATH", help="its binary; else it is built")
    add("--current", type=Path, metavar="PATH", help="a binary; else the working tree is built")
    add("--count", type=int, default=FULL_COUNT, metavar="N", help="scripts for each release")
    add("--seed", type=int, default=0, metavar="S", help="picks other scripts")
    add("--only", action="append", choices=list(KINDS), help="one kind of script; may be repeated")
    add("--messages", action="store_true", help="also report changes in text meant for people")
    arguments = parser.parse_args()
    if arguments.released and not arguments.version:
        parser.error("--released needs --version")
    for binary in (arguments.released, arguments.current):
        if binary and not binary.is_file():
            parser.error(f"there is no file {binary}")
    return arguments


def print_table(verdicts: list[Verdict]) -> None:
    titles = ["scripts", "left out", "ran", "drew", "now valid", "messages", "differ"]
    print(" " * 10, *(f"{title:>9}" for title in titles))
    for kind in [*dict.fromkeys(verdict.case.kind for verdict in verdicts), "all"]:
        rows = [
            (True, v.left_out, v.ran, v.drew, v.became_valid, v.messages, v.differences)
            for v in verdicts
            if kind in (v.case.kind, "all")
        ]
        print(f"{kind:10}", *(f"{sum(map(bool, column)):9}" for column in zip(*rows, strict=True)))
    print("Left out: slow in the release, or a known correction. Drew: more than one colour.")


def save(verdicts: list[Verdict]) -> None:
    """Writes each script that behaved differently, beside an account of how."""
    notable = [v for v in verdicts if v.differences or v.messages or v.became_valid]
    if not notable:
        return
    parent = builds.TARGET / "compat"
    parent.mkdir(parents=True, exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix="run-", dir=parent))
    notable.sort(key=lambda verdict: (not verdict.differences, len(verdict.script)))
    for rank, verdict in enumerate(notable):
        account = verdict.differences + verdict.messages or ["was rejected, and is now valid"]
        path = folder / f"{verdict.case.name}.scan"
        path.write_bytes(verdict.script.encode())
        path.with_suffix(".txt").write_text("\n".join(account) + "\n", encoding="utf-8")
        if rank < SHOWN and (verdict.differences or verdict.messages):
            print(f"{path.name}: {account[0]}\n")
    print(f"{len(notable)} scripts are saved in {folder}, each with an account.\n")


def covers_the_language(released: Path, verdicts: list[Verdict]) -> bool:
    """Only plainly written scripts that ran count, so a word in a comment or a mistake does not."""
    wanted = vocabulary.listed(released)
    sound = (v.script for v in verdicts if v.ran and not KINDS[v.case.kind].may_become_valid)
    unused = wanted - vocabulary.used(sound)
    print(f"Used {len(wanted) - len(unused)} of the {len(wanted)} words and choices of `scan doc`.")
    if unused:
        print("Never used:", ", ".join(sorted(unused)))
    return not unused


def agrees_with(version: int, current: Path, arguments: argparse.Namespace) -> bool:
    print(f"\nVersion {version}, released as {builds.RELEASES[version]}")
    cases = plan(version, arguments.only or list(KINDS), arguments.count, arguments.seed)
    if not cases:
        print("It has none of the commands that were asked for.")
        return True
    released = (arguments.released or builds.released(version)).resolve()
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor() as pool:
        Path(scratch, "files").mkdir()
        if version >= 2:
            files.write(Path(scratch, "files"), released)
        setup = Setup(released, current, Path(scratch), arguments.messages)
        verdicts = list(pool.map(partial(try_case, setup), cases, chunksize=8))

    save(verdicts)
    print_table(verdicts)
    passed = not any(verdict.differences for verdict in verdicts)
    if not any(verdict.ran for verdict in verdicts):
        print("The release ran no script, so no picture was compared.")
        passed = False
    if sum(verdict.left_out for verdict in verdicts) > len(verdicts) / 5:
        print("Over a fifth of the scripts were left out. Is the machine busy?")
        passed = False
    if arguments.count >= FULL_COUNT and not arguments.only:
        passed &= covers_the_language(released, verdicts)
    else:
        print("Coverage of the language is checked only in a full run.")
    return passed


def main() -> int:
    arguments = parse_arguments()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a Windows pipe is not UTF-8
    current = (arguments.current or builds.current()).resolve()
    passed = True
    for version in [arguments.version] if arguments.version else builds.RELEASES:
        passed &= agrees_with(version, current, arguments)
    print("The builds agree." if passed else "FAILED")
    return 0 if passed else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"error: {error}")

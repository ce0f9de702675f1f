"""Runs one script through both builds."""

import json
import os
import shutil
import struct
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import corrections
import differences
from cases import KINDS, Case

# A script that is slow in the release is left out. The other build may be unoptimised.
RELEASED_SECONDS = 2
CURRENT_SECONDS = 60
ENVIRONMENT = {**os.environ, "NO_COLOR": "1", "CLICOLOR_FORCE": "0"}

Comparison = Callable[[bytes, bytes], str | None]


@dataclass(frozen=True)
class Setup:
    released: Path
    current: Path
    scratch: Path
    messages: bool


@dataclass(frozen=True)
class Output:
    status: int
    stdout: bytes
    stderr: bytes
    picture: bytes


@dataclass
class Verdict:
    case: Case
    script: str
    left_out: bool = False
    ran: bool = False
    drew: bool = False
    became_valid: bool = False
    differences: list[str] = field(default_factory=list)
    messages: list[str] = field(default_factory=list)


def run(binary: Path, command: str, script: str, folder: Path, seconds: int) -> Output | None:
    """Gives None if the time runs out."""
    picture = folder / "out.bmp"
    picture.unlink(missing_ok=True)
    limit = [] if command.startswith("fmt") else ["--timeout", "0"]
    try:
        done = subprocess.run(
            [str(binary), *command.split(), "-", *limit],
            input=script.encode(),
            capture_output=True,
            cwd=folder,
            env=ENVIRONMENT,
            timeout=seconds,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return None
    pixels = picture.read_bytes() if picture.exists() else b""
    return Output(done.returncode, done.stdout, done.stderr, pixels)


def in_csv(released: bytes, current: bytes) -> str | None:
    return differences.in_columns(*map(corrections.corrected_csv, (released, current)))


def in_marks(released: bytes, current: bytes) -> str | None:
    """The reason for a failure is text for people, and may be reworded."""
    rows = [{**row, "reason": None} for row in json.loads(released or b"[]")]
    now = [{**row, "reason": None} for row in json.loads(current or b"[]")]
    return differences.missing(rows, now, "$")


def commands(case: Case, messages: bool) -> Iterator[tuple[str, Comparison | None]]:
    """Each command, and how its standard output is compared. None marks text for people."""
    kind = KINDS[case.kind]
    yield "render -o out.bmp", differences.in_text
    for frame in range(1, kind.frames):
        yield f"render -o out.bmp --frame {frame}", differences.in_text
    if "fmt" in kind.commands:
        yield "fmt", differences.in_text
    if "check" in kind.commands:
        yield "check --format json", differences.in_diagnostics
    for name, trace in {"trace": "trace", "variables": "trace --variables"}.items():
        if name in kind.commands:
            yield f"{trace} --format json", differences.in_json
            yield f"{trace} --format csv", in_csv
            for form in ("table", "markdown", "latex") if messages else ():
                yield f"{trace} --format {form}", None
                if case.version >= 2:
                    yield f"{trace} --format {form} --blank", None
    for options in ("", "--exact") if "mark" in kind.commands else ():
        yield f"mark --format json --function my_line {options} key.scan", in_marks
        yield f"mark --format json {options} key.scan", in_marks
        if messages:
            yield f"mark --function my_line {options} key.scan", None
    for options in ("", "--ties", "--shape") if "diff" in kind.commands else ():
        yield f"diff --format json {options} key.scan", differences.in_json
        if messages:
            yield f"diff {options} key.scan", None


def judge(old: Output, new: Output, compare: Comparison | None, lenient: bool) -> str | None:
    if old.status != new.status:
        said = new.stderr.decode(errors="replace")[:1500]
        return f"the exit code was {old.status} and is {new.status}\n{said}".rstrip()
    if lenient and old.status != 0:
        is_check = compare is differences.in_diagnostics
        compare = differences.in_diagnostic_fields if is_check else None
    try:
        if compare and (difference := compare(old.stdout, new.stdout)):
            return f"in standard output, {difference}"
        return differences.in_pixels(old.picture, new.picture)
    except (ValueError, struct.error) as error:
        return f"the output cannot be read: {error}"


def try_case(setup: Setup, case: Case) -> Verdict:
    verdict = Verdict(case, case.script())
    if corrections.is_corrected(verdict.script, case.version):
        verdict.left_out = True
        return verdict
    folder = setup.scratch / str(os.getpid())
    if not folder.exists():
        shutil.copytree(setup.scratch / "files", folder)
    lenient = KINDS[case.kind].may_become_valid
    for command, compare in commands(case, setup.messages):
        if case.version >= 2:
            command += " --root ."
        old = run(setup.released, command, verdict.script, folder, RELEASED_SECONDS)
        if old is None:
            verdict.left_out = True
            break
        if old.picture and not verdict.drew:
            verdict.ran = True
            verdict.drew = len(set(differences.decode_bmp(old.picture)[1])) > 1
        new = run(setup.current, command, verdict.script, folder, CURRENT_SECONDS)
        if new is None:
            verdict.differences.append(f"scan {command}: still running after {CURRENT_SECONDS} s")
            break
        if lenient and (old.status, new.status) == (1, 0):
            verdict.became_valid = True
        elif difference := judge(old, new, compare, lenient):
            verdict.differences.append(f"scan {command}: {difference}")
        elif setup.messages:
            if compare is None and (difference := differences.in_text(old.stdout, new.stdout)):
                verdict.messages.append(f"scan {command}: {difference}")
            if old.stderr != new.stderr:
                was, now = (output.stderr.decode(errors="replace") for output in (old, new))
                verdict.messages.append(f"scan {command}: standard error was\n{was}and is\n{now}")
    return verdict

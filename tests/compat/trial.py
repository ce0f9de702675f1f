"""Runs one script through both builds."""

import os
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
    limit = [] if command == "fmt" else ["--timeout", "0"]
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
    if "trace" in kind.commands:
        yield "trace --format json", differences.in_json
        yield "trace --format csv", in_csv
        if messages:
            for form in ("table", "markdown", "latex"):
                yield f"trace --format {form}", None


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
    if corrections.is_corrected(verdict.script):
        verdict.left_out = True
        return verdict
    folder = setup.scratch / str(os.getpid())
    folder.mkdir(exist_ok=True)
    lenient = KINDS[case.kind].may_become_valid
    for command, compare in commands(case, setup.messages):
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

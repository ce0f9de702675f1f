"""The kinds of script, and what is compared for each."""

from collections.abc import Callable
from dataclasses import dataclass

import drawings
import programs
import spellings
import submissions
from dice import Dice


@dataclass(frozen=True)
class Kind:
    generate: Callable[[Dice], list[str] | str]
    share: int  # of the scripts in a run
    commands: tuple[str, ...] = ()  # besides `render`
    frames: int = 1
    may_become_valid: bool = False
    since: int = 1  # the first version that has its commands


def huge(dice: Dice) -> list[str]:
    dice.huge = True
    return [drawings.canvas(dice), *drawings.statements(dice, dice.randint(1, 3))]


def traced(dice: Dice) -> list[str]:
    if dice.chance(0.25):
        return programs.program(dice)
    return [drawings.canvas(dice), *drawings.statements(dice, dice.randint(1, 3))]


KINDS = {
    "shapes": Kind(drawings.drawing, 30),
    "crowded": Kind(drawings.crowded, 4),
    "huge": Kind(huge, 6),
    "animations": Kind(drawings.animation, 2, frames=3),
    "plain": Kind(drawings.long_drawing, 4),
    "programs": Kind(programs.program, 12, ("check",)),
    "traces": Kind(traced, 12, ("trace", "check")),
    "spellings": Kind(spellings.odd, 14, ("fmt",), may_become_valid=True),
    "mutants": Kind(spellings.mutant, 20, ("fmt", "check"), may_become_valid=True),
    "variables": Kind(programs.program, 5, ("variables",), since=2),
    "marking": Kind(submissions.submission, 4, ("mark", "diff"), since=2),
}


@dataclass(frozen=True)
class Case:
    version: int
    kind: str
    seed: int
    number: int

    @property
    def name(self) -> str:
        return f"v{self.version}-{self.kind}-{self.seed}-{self.number}"

    def script(self) -> str:
        """Depends on the name alone, so a case is the same under any `--count` and `--only`."""
        script = KINDS[self.kind].generate(Dice(self.name, self.version))
        return script if isinstance(script, str) else "\n".join(script) + "\n"


def plan(version: int, kinds: list[str], count: int, seed: int) -> list[Case]:
    kinds = [kind for kind in kinds if KINDS[kind].since <= version]
    total = sum(KINDS[kind].share for kind in kinds)
    return [
        Case(version, kind, seed, number)
        for kind in kinds
        for number in range(max(1, round(count * KINDS[kind].share / total)))
    ]

"""Checks that the scripts use all that the release's `scan doc` lists."""

import re
import subprocess
from collections.abc import Iterable
from pathlib import Path


def doc(binary: Path, *words: str) -> str:
    return subprocess.check_output([str(binary), "doc", *words], encoding="utf-8")


def listed(binary: Path) -> set[str]:
    """Every word, and each choice of each drawing statement, as in `arc using dda`."""
    sections = {
        title: words.split()
        for title, words in re.findall(r"^(\w.*)\n((?:  .*\n)+)", doc(binary), re.MULTILINE)
    }
    # Operators are not words, and some forms are listed under a name that no script spells.
    sections.pop("Operators and forms", None)
    wanted = {word for words in sections.values() for word in words}
    styles = {name: doc(binary, name) for name in sections["Style"]}
    for statement in sections["Drawing"]:
        entry = doc(binary, statement)
        for clauses in re.findall(r"Style clauses?:([^.]*)", entry):
            entry += "".join(styles[name] for name in re.findall(r"`(\w+)`", clauses))
        for clause, choices in re.findall(r"(\w+) (\w+(?: \| \w+)+)", entry):
            wanted |= {f"{statement} {clause} {choice}" for choice in choices.split(" | ")}
    return wanted


def used(scripts: Iterable[str]) -> set[str]:
    found: set[str] = set()
    for script in scripts:
        for line in re.sub(r'"(\\.|[^"\\])*"', "", script).splitlines():
            words = re.findall(r"canvas\.\w+|\w+", line)
            found.update(words)
            found.update(
                f"{words[0]} {word} {words[at + 1]}"
                for at, word in enumerate(words[:-1])
                if word.isalpha()
            )
    return found

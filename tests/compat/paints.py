"""Paints and images, which version 2 added."""

import files
from dice import Dice

HATCHES = (
    "horizontal vertical diagonal backdiagonal thickdiagonal thickbackdiagonal cross "
    "diagonalcross checker dots densedots bricks"
)


def colours(dice: Dice, count: int) -> str:
    chosen = [dice.colour().replace("none", "transparent") for _ in range(count)]
    return f"[{', '.join(chosen)}]"


def image(dice: Dice) -> str:
    if dice.chance(0.6):
        return f'load("{dice.choice(list(files.PICTURES))}")'
    rows = ['"' + "".join(dice.choices("#o.", k=5)) + '#o"' for _ in range(dice.randint(1, 6))]
    return f'sprite([{", ".join(rows)}], "#", {dice.colour(opaque=True)}, "o", #0a68)'


def colour_or_paint(dice: Dice) -> str:
    if not dice.since(2, 0.25):
        return dice.colour()
    stops = colours(dice, dice.randint(2, 4))
    background = dice.choice(["", f", {dice.colour(opaque=True)}"])
    return dice.choice(
        [
            f"gradient({', '.join(dice.points(2))}, {stops})",
            f"radial({dice.point()}, {dice.radius()}, {stops})",
            f"pattern({image(dice)})",
            f'hatch("{dice.word(HATCHES)}", {dice.colour(opaque=True)}{background})',
        ]
    )

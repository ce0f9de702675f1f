"""Scripts written oddly but validly, and scripts with a few tokens changed."""

import re

import drawings
import programs
from dice import Dice

TOKEN = re.compile(r'"(?:\\.|[^"\\])*"|#\w+|[\d.]+[eE]-?\d+|\d+\.?\d*|\.?\w+|[-+*/<>=!]=|\S')
OPERATORS = {"+", "-", "*", "/", "%", "^", "==", "!=", "<", "<=", ">", ">=", "and", "or", "not"}
CONTINUING = OPERATORS | {",", "(", "[", "=", "+=", "-=", "*=", "/="}
# Words of the language that a script may take for its own, and names that start like keywords.
NAMES = (
    "line circle radius to step fill in group print clear size width left round rule from text "
    "read number slice w "
    "point rect scale seed clip lets iffy order android nothing elsewhere format e1 _ größe λ"
)
CASELESS = {
    *drawings.PENS,
    *drawings.FULL_PEN.split(),
    *re.findall(r"\w+", "let for while if else break continue def return and or not true false"),
    *re.findall(r"\w+", "canvas print group to in step radius using dda wu on red sin abs pi"),
}
SPACES = [" ", "  ", "\t", "\u00a0", "\u2009", "\u3000", " \u200b", " \ufeff", " \u00ad", "\f"]
REMARKS = ["note", "", "it's {", "} else", 'say "hi', "(1, [2", "a; b,", "é → λ", "// #", "/* x"]
STRAYS = (
    "( ) [ ] { } , ; . = == + - * / ^ % < ! & | # // /* */ \" ' \\ : ? @ ++ \n \n 0 1 2.5 1e 1.2.3 "
    '#f80 #fade "s" x let if else for in to while def return break not and group line color fill'
)


def line_comment(dice: Dice, *, value_follows: bool) -> str:
    """`#` and a letter is a colour where a value must follow, and a comment elsewhere."""
    openers = ["//", "// ", "# ", "## "] + ([] if value_follows else ["#fade ", "#todo "])
    return " " + dice.choice(openers) + dice.choice(REMARKS)


def space(dice: Dice) -> str:
    if dice.chance(0.3):
        return " /*" + dice.choice([*REMARKS, "two\nlines", "*"]) + "*/ "
    return dice.choice(SPACES)


def respell(dice: Dice, token: str, own_names: list[str]) -> str:
    if token == "-":
        return dice.choice("\u2212\u2013")
    if token[0] == '"':
        return dice.choice("“„”") + token[1:-1] + "”"
    if token in ("color", "center") and dice.chance(0.5):
        return {"color": "colour", "center": "centre"}[token]
    if token[0] == "#" or (token in CASELESS and token not in own_names):
        return dice.choice([token.upper(), token.title()])
    return token


def odd_line(dice: Dice, line: str, oddness: float, own_names: list[str]) -> str:
    text, previous, end, depth = "", "", 0, 0
    for match in TOKEN.finditer(line):
        token, gap = match[0], line[end : match.start()]
        if previous and token[0] != "." and dice.chance(oddness):
            value_follows = previous in CONTINUING
            may_break = value_follows or token in ("{", "else") or previous == "else"
            may_break |= depth > 0 and (token in (",", ")", "]") or bool(gap))
            if may_break and dice.chance(0.6):
                comment = line_comment(dice, value_follows=value_follows)
                gap = dice.choice(["", comment]) + dice.choice(["\n", "\n  ", "\n\n"])
            elif (previous in ",(){}=" or token in ",(){}=") and dice.chance(0.5):
                gap = ""
            else:
                gap = space(dice)
        text += gap + (respell(dice, token, own_names) if dice.chance(oddness) else token)
        depth += (token in ("(", "[")) - (token in (")", "]"))
        previous, end = token, match.end()
    return text


def odd(dice: Dice) -> str:
    """One in eight is long, so that the parser's cuts fall among the oddities."""
    names = dice.sample(NAMES.split(), dice.choice([0, 3, 8]))
    long = dice.chance(0.125)
    if dice.chance(0.6):
        lines = programs.program(dice, names, 250 if long else 8)
    else:
        lines = drawings.drawing(dice) + drawings.plain_lines(dice, 17_000 if long else 200)
    oddness = dice.choice([0.02, 0.1, 0.3])
    text = dice.choice(["", "", "", "\ufeff", "#!scan\n", "\n;\n"])
    for line in lines:
        text += odd_line(dice, line, oddness, names)
        endings = [";", " ; ", ";;\n", "\n\n\n", space(dice) + "\n", "\n\t"]
        comment = line_comment(dice, value_follows=line.endswith("return"))
        endings += [comment + "\n", comment + "\n", "\n" + comment + "\n"]
        text += dice.choice(endings) if dice.chance(2 * oddness) else "\n"
    if dice.chance(0.3):
        text = text.rstrip("\n")
    return text.replace("\n", dice.choice(["\n", "\n", "\r\n", "\r"]))


def mutant(dice: Dice) -> str:
    """The first line is spared, so that the canvas stays small."""
    dice.ascii_only = True
    roll = dice.random()
    if roll < 0.45:
        head, *lines = programs.program(dice, length=4)
    else:
        head, *lines = drawings.drawing(dice)
        lines += drawings.plain_lines(dice, 9_000 if roll > 0.95 else 80)
    tokens = re.findall(rf" *(?:\n|{TOKEN.pattern})", "\n".join(lines) + "\n")
    for _ in range(dice.choice([1, 1, 1, 2])):
        at, other = dice.randrange(len(tokens)), dice.randrange(len(tokens))
        here, stray = tokens[at], dice.choice(["", " "]) + dice.choice(STRAYS.split(" "))
        tokens[at] = dice.choice(
            ["", here * 2, stray, stray + here, tokens[other], here.lstrip(" "), "\n" + here]
        )
        if dice.chance(0.1):
            tokens[at], tokens[at - 1] = tokens[at - 1], here
    return head + "\n" + "".join(tokens)

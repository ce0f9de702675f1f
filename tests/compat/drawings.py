"""Scripts of shapes, pens and transforms."""

import math
import re
from collections.abc import Callable

import paints
from dice import Dice

LINE_METHODS = "bresenham midpoint dda direct wu"
ARC_METHODS = "midpoint dda polynomial trigonometric"
METHODS = {
    **dict.fromkeys(["line", "triangle", "polygon", "polyline", "koch", "ccurve"], LINE_METHODS),
    "circle": f"bresenham {ARC_METHODS}",
    "ellipse": "midpoint polynomial trigonometric",
    "arc": ARC_METHODS,
    "sector": ARC_METHODS,
    "bezier": "casteljau dda",
    "fill": "span recursive",
}
CURVE_PEN = "color width cap dash antialias snap"
CORNER_PEN = f"{CURVE_PEN} join"
FULL_PEN = f"{CORNER_PEN} font size"
PENS = {
    **dict.fromkeys(["line", "circle", "ellipse", "arc", "bezier"], CURVE_PEN),
    **dict.fromkeys(["triangle", "rect", "polygon", "polyline", "sector"], CORNER_PEN),
    **dict.fromkeys(["bspline", "koch", "ccurve", "gasket"], CORNER_PEN),
    "point": "color width antialias snap",
    "fill": "color snap",
    "text": FULL_PEN,
}
PENS_2 = {"path": CORNER_PEN, "image": "antialias snap"}
DIRECTED = {name for name, pen in (PENS | PENS_2).items() if "join" in pen or name == "line"} - {
    "bspline"
}
FILLED_2 = {"arc", "bezier", "bspline", "path"}
FILLED = {"circle", "ellipse", "sector", "triangle", "rect", "polygon"}
PRINTABLE = [chr(code) for code in range(32, 127)]
ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t"}


def style(dice: Dice, name: str) -> str:
    values: dict[str, Callable[[], str]] = {
        "color": lambda: paints.colour_or_paint(dice),
        "width": lambda: dice.number(1, dice.choice([2, 5, 9, 300 if dice.huge else 16])),
        "cap": lambda: dice.word("butt round square"),
        "join": lambda: dice.word("miter round bevel"),
        "dash": lambda: dice.choice(
            ["solid", "dashed", "dotted", str([dice.randint(1, 7) for _ in range(4)]), "[3, 2]"]
        ),
        "antialias": lambda: dice.word("off on on soft"),
        "snap": lambda: dice.word("away truncate" if dice.since(2, 0.5) else "round floor"),
        "font": lambda: dice.word(
            'outline outline file("serif.ttf")' if dice.since(2, 0.5) else "bitmap stroke starburst"
        ),
        "mode": lambda: dice.word("normal xor"),
        "direction": lambda: dice.word("ascending given given"),
        "size": lambda: dice.number(4, 44),
    }
    if name == "width" and dice.chance(0.1):
        return f"width {dice.word('0.25 0.5 0.9')}"
    return f"{name} {values[name]()}"


def caption(dice: Dice, clauses: dict[str, str]) -> str:
    """Only characters that the font had in the release: others may gain a glyph."""
    letters = [*PRINTABLE, "\n", "\t"]
    if not dice.ascii_only and dice.since(2, 0.2):
        letters = list("éÅßŁőč°±→…αβΩЖяAVTo")
    elif not dice.ascii_only and dice.chance(0.2):
        clauses["font"] = "font bitmap"
        letters = list("éÅßñ°±½αβΩабЖя")
    chosen = dice.choices(letters, k=dice.randint(0, 9))
    return '"' + "".join(ESCAPES.get(letter, letter) for letter in chosen) + '"'


def path_data(dice: Dice) -> str:
    point_counts = {"M": 1, "L": 1, "T": 1, "Q": 2, "S": 2, "C": 3, "A": 1, "Z": 0}
    pieces = []
    for letter in ["M", *dice.choices("MLHVCSQTAZ", k=dice.randint(1, 7))]:
        numbers = re.findall(r"[-\d.]+", " ".join(dice.points(point_counts.get(letter, 1))))
        if letter in "HV":
            numbers.pop()
        if letter == "A":
            flags = [dice.word("0 1"), dice.word("0 1")]
            numbers = [dice.radius(), dice.radius(), dice.word("0 0 30 -75"), *flags, *numbers]
        pieces += [letter.lower() if dice.chance(0.2) else letter, *numbers]
    return '"' + " ".join(pieces) + '"'


def geometry(dice: Dice, name: str, clauses: dict[str, str]) -> str:
    """The values that follow the statement's word. Its own clauses are added to `clauses`."""

    def add(clause: str, value: object, probability: float = 1) -> None:
        if dice.chance(probability):
            clauses[clause] = f"{clause} {value}"

    count = 1
    if name in ("line", "rect", "koch", "ccurve"):
        count = 2
    elif name in ("triangle", "gasket"):
        count = 3
    elif name in ("polygon", "polyline", "bezier", "bspline"):
        count = dice.randint(3 if name == "polygon" else 2, 8)
    points = dice.points(count)
    if count > 1 and dice.huge and dice.chance(0.4):  # both ends far away, on opposite sides
        dx, dy = float(dice.far()) / 2, float(dice.far()) / dice.choice([2, -2])
        points[:2] = [f"({10 + dx}, {10 + dy})", f"({13 - dx}, {11 - dy})"]

    if name in ("circle", "ellipse", "arc", "sector"):
        pair = name == "ellipse" or (
            name != "circle" and clauses.get("using") != "using dda" and dice.chance(0.4)
        )
        add("radius", f"({dice.radius()}, {dice.radius()})" if pair else dice.radius())
        if dice.huge and dice.chance(0.5):  # far away, with its edge across the canvas
            rx, angle = float(dice.far()) / 2, math.radians(dice.randrange(0, 360, 15))
            ry = rx * dice.uniform(0.1, 1.5) if pair else rx
            digits = dice.choice([0, 0, 2])
            x, y = 10 + rx * math.cos(angle), 10 + ry * math.sin(angle)
            points = [f"({x:.{digits}f}, {y:.{digits}f})"]
            add("radius", f"({rx:.{digits}f}, {ry:.{digits}f})" if pair else f"{rx:.{digits}f}")
        if clauses.get("using") in ("using polynomial", "using trigonometric"):
            add("step", dice.number(1, 12), 0.5)
    if name in ("arc", "sector"):
        for clause in ("from", "to"):
            add(clause, dice.choice([dice.number(-400, 400), str(45 * dice.randint(-2, 8))]))
    if name in FILLED or (name in FILLED_2 and dice.since(2)):
        add("fill", paints.colour_or_paint(dice), 0.55)
    if name == "triangle" and dice.since(2, 0.3):
        add("fill", paints.colours(dice, 3))
    if name == "rect" and dice.since(2, 0.4):
        add("radius", dice.radius())
    if name in ("triangle", "polygon", "path") and "fill" in clauses:
        add("rule", dice.word("evenodd nonzero"), 0.6)
    if name in ("koch", "ccurve", "gasket"):
        add("depth", dice.randint(0, 6 if name == "ccurve" else 3))
    if name == "bspline":
        add("degree", dice.randint(1, count - 1), 0.5)
        add("knots", dice.word("clamped uniform"), 0.6)
    if name == "fill":
        add("boundary", dice.word("black red navy"), 0.3)
        add("connect", dice.word("4 8"), 0.5)
        add("tolerance", dice.randint(0, 140), 0.3)
    if name == "text":
        add("align", dice.word("left center right"), 0.5)
        if dice.since(2, 0.5):
            add("valign", dice.word("top middle baseline bottom"))
        return f"{points[0]}, {caption(dice, clauses)}"
    if name == "image":
        return f"{points[0]}, {paints.image(dice)}"
    if name == "path":
        return path_data(dice)

    if count > 1 and dice.chance(0.12):
        return f"[{', '.join(points)}]"
    return (" to " if name in ("line", "rect", "koch", "ccurve") else ", ").join(points)


def shape(dice: Dice) -> str:
    pens = PENS | PENS_2 if dice.since(2) else PENS
    name = dice.choice(list(pens))
    words = pens[name].split()
    if dice.since(2, 0.5):
        words += ["mode", "direction"] if name in DIRECTED else ["mode"]
    density = dice.choice([0, 0.2, 0.4, 0.7])
    clauses = {
        word: style(dice, word)
        for word in words
        if dice.chance(0.7 if word in ("color", "font") else density)
    }
    if name in METHODS and dice.chance(0.6):
        clauses["using"] = f"using {dice.word(METHODS[name])}"
    values = geometry(dice, name, clauses)
    return " ".join([name, values, *dice.sample(list(clauses.values()), len(clauses))])


def transform(dice: Dice) -> str:
    def factor() -> str:
        return dice.word("2 0.5 -1 1 1.5 3 0.3 1.1 -0.75")

    around = f" around {dice.point()}" if dice.chance(0.7) else ""
    x, y = dice.randint(0, 20), dice.randint(0, 20)
    if dice.since(2, 0.1):
        turn = dice.number(-60, 60)
        return f"transform translation(({x}, {y})) * rotation({turn}) * scaling({factor()})"
    return dice.choice(
        [
            f"translate ({dice.number(-15, 15)}, {dice.number(-15, 15)})",
            f"rotate {dice.choice([dice.number(-60, 60), dice.word('90 180 -90 45 360')])}{around}",
            f"scale {factor()}{around}",
            f"scale ({factor()}, {dice.choice([factor()] * 9 + ['0'])}){around}",
            f"shear ({dice.number(-1, 1)}, {dice.number(-1, 1)}){around}",
            f"reflect ({x}, {y}) to ({dice.word('21 30 40.5')}, {dice.choice([y, 21, 30])})",
            f"reflect ({x}, 0) to ({x}, 9)",
            f"clip {dice.point()} to {dice.point()}",
            f"clip ({x - 20}, {y - 20}) to ({dice.number(15, 60)}, {dice.number(15, 50)})",
        ]
    )


def setting(dice: Dice) -> str:
    if dice.chance(0.55):
        return transform(dice)
    return " ".join(style(dice, name) for name in dice.sample(FULL_PEN.split(), dice.randint(1, 3)))


def statements(dice: Dice, count: int) -> list[str]:
    lines = []
    for _ in range(count):
        roll = dice.random()
        if roll < 0.15:
            lines.append(setting(dice))
        elif roll < 0.27:
            lines += ["group {", setting(dice), *statements(dice, 2), "}"]
        elif roll < 0.29:
            lines.append(f"clear {paints.colour_or_paint(dice)}")
        elif roll < 0.33:
            lines.append(f"print pixel({dice.point()})")
        else:
            lines.append(shape(dice))
    return lines


def canvas(dice: Dice) -> str:
    line = f"canvas {dice.width}, {dice.height}"
    if dice.chance(0.4):
        line += f" background {dice.choice([dice.colour(opaque=True), '#2468', 'transparent'])}"
    if dice.origin != "topleft" or dice.chance(0.2):
        line += f" origin {dice.origin}"
    return line


def drawing(dice: Dice) -> list[str]:
    return [canvas(dice), *statements(dice, dice.randint(1, 9))]


def crowded(dice: Dice) -> list[str]:
    """Enough work, on a tall enough canvas, to be painted in bands on every core."""
    dice.width, dice.height = dice.randint(100, 600), dice.randint(300, 1400)
    lines = [canvas(dice)]
    for _ in range(dice.randint(10, 50)):
        drawn = shape(dice)
        if not drawn.startswith("fill"):
            lines += ["group {", *([setting(dice)] if dice.chance(0.4) else []), drawn, "}"]
    return lines


def animation(dice: Dice) -> list[str]:
    """Has at least three frames."""
    return [
        canvas(dice),
        f"animate {dice.randint(3, 5)}" + dice.choice(["", " fps 12"]),
        "print frame, random(0, 1)",
        *(["keep seen = [1]", "seen += [frame]", "print seen"] if dice.since(2) else []),
        shape(dice),
        f"rotate frame * {dice.number(1, 30)} around {dice.point()}",
        "translate (frame * 1.5, frame)",
        *statements(dice, 3),
    ]


def plain_line(dice: Dice, names: list[str], clauses: list[str]) -> str:
    """A line in the form that the grammar's short rule reads, and that is drawn in batches."""
    name = dice.choice(names)
    count = {"line": 2, "rect": 2, "triangle": 3, "polygon": 5, "polyline": 4}.get(name, 1)
    points = dice.points(count)
    if count > 1 and dice.chance(0.8):  # small, so that later shapes leave earlier ones in sight
        x, y = dice.randint(-9, dice.width), dice.randint(-9, dice.height)
        points = [f"({dice.number(x, x + 14)}, {dice.number(y, y + 14)})" for _ in points]
    line = f"{name} " + (" to " if count == 2 else ", ").join(points)
    if name == "circle":
        line += f" radius {dice.number(0, 9)}"
    if name == "ellipse":
        line += f" radius ({dice.number(0, 9)},{dice.number(0, 9)})"
    for clause in clauses:
        if dice.chance(0.3):
            continue
        if clause == "color" or (clause == "fill" and name in FILLED):
            line += f" {clause} {dice.colour(opaque='translucent' not in clauses)}"
        elif clause == "width":
            line += f" width {dice.number(1, 4)}"
        elif clause == "using" and name in METHODS:
            line += f" using {dice.word(METHODS[name])}"
    return line


def plain_lines(dice: Dice, size: int) -> list[str]:
    """At least `size` bytes of plain lines, now and then broken by something else."""
    every = ["line", "circle", "triangle", "point", "rect", "polygon", "polyline", "ellipse"]
    names = dice.sample(every, dice.choice([1, 1, 3, 8]))
    odds = {"color": 0.9, "fill": 0.6, "width": 0.2, "using": 0.2, "translucent": 0.4}
    clauses = [clause for clause, probability in odds.items() if dice.chance(probability)]
    breaks = dice.choice([0, 0, 0.005, 0.03])
    lines = []
    while size > 0:
        if dice.chance(breaks):
            lines += statements(dice, 1)
        lines.append(plain_line(dice, names, clauses))
        size -= len(lines[-1])
    return lines


def long_drawing(dice: Dice) -> list[str]:
    """Over 8 KiB, so that the parser cuts it into batches."""
    dice.width, dice.height = dice.randint(60, 260), dice.randint(60, 260)
    head = [canvas(dice), *([setting(dice)] if dice.chance(0.3) else [])]
    return head + plain_lines(dice, dice.choice([9_000, 20_000, 20_000, 90_000]))

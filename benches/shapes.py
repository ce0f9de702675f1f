"""Wide, anti-aliased and painted shapes, drawn by Scan, Skia and Cairo."""

import cmath
import math
import random
import statistics
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import cairo
import skia
from harness import SCAN, WORK, check_alike, milliseconds

WIDTH, HEIGHT = 1920, 1080
FONT = "DejaVu Sans"
# Scan's `size` spans the ascent and descent, and the peers' the em.
EM = 2048 / 2384
WORDS = ["Bresenham", "midpoint", "Scan line 42", "coverage", "Polygon", "x = 3.14", "AVATAR"]
# The angle, in degrees, by which every tool turns its axes before it draws the ellipses.
TURN = 30
SPRITE = WORK / "sprite.png"
# How far two pictures may differ. Skia's thinnest slanted lines are paler than their area, and only
# Scan kerns its text, so those get more.
MAX_UNLIKE = 0.1
MAX_UNLIKE_IF_THIN = 0.25

Kind = Literal[
    "line", "circle", "ellipse", "polygon", "bezier", "sector", "text", "gradient", "image"
]


@dataclass(frozen=True)
class Shape:
    numbers: Sequence[int]
    rgb: tuple[int, int, int]


@dataclass(frozen=True)
class Work:
    title: str
    kind: Kind
    count: int
    # Of the pen. With none, the shape is filled.
    width: int = 0
    antialias: bool = True
    alpha: int = 255

    def shapes(self) -> list[Shape]:
        dice = random.Random(1965)
        pick = dice.randrange
        return [
            Shape(scatter(self.kind, dice), (pick(256), pick(256), pick(256)))
            for _ in range(self.count)
        ]


WORKS = [
    Work("5,000 anti-aliased lines", "line", 5000, width=1),
    Work("5,000 aliased lines, 6 wide", "line", 5000, width=6, antialias=False),
    Work("3,000 anti-aliased rings, 3 wide", "circle", 3000, width=3),
    Work("3,000 translucent anti-aliased discs", "circle", 3000, alpha=128),
    Work("4,000 filled anti-aliased ellipses, turned", "ellipse", 4000),
    Work("3,000 translucent anti-aliased polygons", "polygon", 3000, alpha=128),
    Work("3,000 anti-aliased cubic curves, 3 wide", "bezier", 3000, width=3),
    Work("5,000 filled sectors", "sector", 5000, antialias=False),
    Work("5,000 words of outline text", "text", 5000),
    Work("3,000 rects with gradients", "gradient", 3000, antialias=False),
    Work("5,000 translucent images of 128×128", "image", 5000, antialias=False),
]


def scatter(kind: Kind, dice: random.Random) -> list[int]:
    x, y = dice.randrange(WIDTH), dice.randrange(HEIGHT)

    def points(count: int, reach: int) -> list[int]:
        return [v + dice.randint(-reach, reach) for _ in range(count) for v in (x, y)]

    match kind:
        case "line":
            return points(2, 300)
        case "circle":
            return [x, y, dice.randint(5, 80)]
        case "ellipse":
            at = complex(x, y) * cmath.rect(1, -math.radians(TURN))
            return [round(at.real), round(at.imag), dice.randint(5, 80), dice.randint(5, 80)]
        case "polygon":
            return points(6, 100)
        case "bezier":
            return points(4, 200)
        case "sector":
            start = dice.randrange(360)
            return [x, y, dice.randint(5, 80), start, start + dice.randint(20, 340)]
        case "text":
            return [x - 40, y, dice.choice([12, 16, 24, 36]), dice.randrange(len(WORDS))]
        case "gradient":
            return [x - 100, y - 100, x + dice.randint(0, 100), y + dice.randint(0, 100)]
        case "image":
            return [x - 64, y - 64]


def pairs(numbers: Sequence[int]) -> list[tuple[int, int]]:
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def statement(work: Work, shape: Shape) -> str:
    n, color = shape.numbers, "#" + bytes([*shape.rgb, work.alpha]).hex()
    paint = f"color {color}" if work.width else f"color none fill {color}"
    at = f"({n[0]}, {n[1]})"
    match work.kind:
        case "line":
            return f"line {at} to ({n[2]}, {n[3]}) {paint}"
        case "circle":
            return f"circle {at} radius {n[2]} {paint}"
        case "ellipse":
            return f"ellipse {at} radius ({n[2]}, {n[3]}) {paint}"
        case "polygon" | "bezier":
            return f"{work.kind} {', '.join(map(str, pairs(n)))} {paint}"
        case "sector":
            return f"sector {at} radius {n[2]} from {n[3]} to {n[4]} {paint}"
        case "text":
            return f'text {at}, "{WORDS[n[3]]}" size {n[2]} valign baseline color {color}'
        case "gradient":
            end = f"({n[2]}, {n[3]})"
            return f"rect {at} to {end} color none fill gradient({at}, {end}, [{color}, black])"
        case "image":
            return f"image {at}, sprite"


def script(work: Work, shapes: Sequence[Shape]) -> str:
    lines = [f"canvas {WIDTH}, {HEIGHT}", f"width {work.width or 1}"]
    lines += ["antialias on"] * work.antialias
    lines += [f"rotate {TURN}"] * (work.kind == "ellipse")
    lines += ["font outline"] * (work.kind == "text")
    lines += [f'let sprite = load("{SPRITE.name}")'] * (work.kind == "image")
    return "\n".join(lines + [statement(work, shape) for shape in shapes]) + "\n"


def write_sprite() -> None:
    """A ball that fades towards its rim."""
    surface = skia.Surface(128, 128)
    colors = [skia.ColorYELLOW, skia.ColorRED, skia.Color(0, 0, 255, 0)]
    shader = skia.GradientShader.MakeRadial((64, 64), 64, colors)
    surface.getCanvas().drawPaint(skia.Paint(Shader=shader))
    surface.makeImageSnapshot().save(str(SPRITE))


def with_skia(work: Work, shapes: Sequence[Shape], picture: Path) -> float:
    surface = skia.Surface(WIDTH, HEIGHT)
    canvas = surface.getCanvas()
    canvas.clear(skia.ColorWHITE)
    # Scan's pixel centres are at whole numbers, and its shapes reach half a pixel further.
    if work.kind not in ("gradient", "image"):
        canvas.translate(0.5, 0.5)
    if work.kind == "ellipse":
        canvas.rotate(TURN)
    face, sprite = skia.Typeface(FONT), skia.Image.open(str(SPRITE)).makeRasterImage()
    font = skia.Font(face)
    font.setHinting(skia.FontHinting.kNone)
    font.setSubpixel(True)
    style = skia.Paint.kStroke_Style if work.width else skia.Paint.kFill_Style
    paint = skia.Paint(AntiAlias=work.antialias, Style=style, StrokeWidth=work.width)
    start = time.perf_counter()
    for shape in shapes:
        n, color = shape.numbers, skia.Color(*shape.rgb, work.alpha)
        paint.setColor(color)
        match work.kind:
            case "line":
                canvas.drawLine(*n, paint)
            case "circle":
                canvas.drawCircle(n[0], n[1], n[2] + (0 if work.width else 0.5), paint)
            case "ellipse":
                oval = skia.Rect(n[0], n[1], n[0], n[1]).makeOutset(n[2] + 0.5, n[3] + 0.5)
                canvas.drawOval(oval, paint)
            case "polygon":
                path = skia.Path.Polygon(pairs(n), True, skia.PathFillType.kEvenOdd)
                canvas.drawPath(path, paint)
            case "bezier":
                canvas.drawPath(skia.Path().moveTo(*n[:2]).cubicTo(*n[2:]), paint)
            case "sector":
                oval = skia.Rect(n[0], n[1], n[0], n[1]).makeOutset(n[2] + 0.5, n[2] + 0.5)
                canvas.drawArc(oval, n[3], n[4] - n[3], True, paint)
            case "text":
                font.setSize(n[2] * EM)
                canvas.drawString(WORDS[n[3]], n[0], n[1], font, paint)
            case "gradient":
                paint.setShader(skia.GradientShader.MakeLinear(pairs(n), [color, skia.ColorBLACK]))
                canvas.drawRect(skia.Rect(n[0], n[1], n[2] + 1, n[3] + 1), paint)
            case "image":
                canvas.drawImage(sprite, *n)
    elapsed = time.perf_counter() - start
    if not picture.exists():
        surface.makeImageSnapshot().save(str(picture))
    return elapsed * 1000


def with_cairo(work: Work, shapes: Sequence[Shape], picture: Path) -> float:
    surface = cairo.ImageSurface(cairo.FORMAT_RGB24, WIDTH, HEIGHT)
    pen, sprite = cairo.Context(surface), cairo.ImageSurface.create_from_png(str(SPRITE))
    pen.set_source_rgb(1, 1, 1)
    pen.paint()
    if work.kind not in ("gradient", "image"):
        pen.translate(0.5, 0.5)
    if work.kind == "ellipse":
        pen.rotate(math.radians(TURN))
    pen.set_antialias(cairo.ANTIALIAS_GOOD if work.antialias else cairo.ANTIALIAS_NONE)
    pen.set_fill_rule(cairo.FILL_RULE_EVEN_ODD)
    pen.set_line_width(work.width)
    pen.select_font_face(FONT)
    options = cairo.FontOptions()
    options.set_hint_style(cairo.HINT_STYLE_NONE)
    options.set_hint_metrics(cairo.HINT_METRICS_OFF)
    options.set_antialias(cairo.ANTIALIAS_GRAY)
    pen.set_font_options(options)
    finish = pen.stroke if work.width else pen.fill
    start = time.perf_counter()
    for shape in shapes:
        n, (red, green, blue) = shape.numbers, shape.rgb
        pen.set_source_rgba(red / 255, green / 255, blue / 255, work.alpha / 255)
        match work.kind:
            case "line" | "polygon":
                for point in pairs(n):
                    pen.line_to(*point)
            case "circle":
                pen.arc(n[0], n[1], n[2] + (0 if work.width else 0.5), 0, math.tau)
            case "ellipse":
                pen.save()
                pen.translate(n[0], n[1])
                pen.scale(n[2] + 0.5, n[3] + 0.5)
                pen.arc(0, 0, 1, 0, math.tau)
                pen.restore()
            case "bezier":
                pen.move_to(*n[:2])
                pen.curve_to(*n[2:])
            case "sector":
                pen.move_to(*n[:2])
                pen.arc(n[0], n[1], n[2] + 0.5, math.radians(n[3]), math.radians(n[4]))
            case "text":
                pen.move_to(*n[:2])
                pen.set_font_size(n[2] * EM)
                pen.show_text(WORDS[n[3]])
            case "gradient":
                gradient = cairo.LinearGradient(*n)
                gradient.add_color_stop_rgb(0, red / 255, green / 255, blue / 255)
                gradient.add_color_stop_rgb(1, 0, 0, 0)
                pen.set_source(gradient)
                pen.rectangle(n[0], n[1], n[2] - n[0] + 1, n[3] - n[1] + 1)
            case "image":
                pen.set_source_surface(sprite, *n)
                pen.rectangle(*n, 128, 128)
        finish()
    elapsed = time.perf_counter() - start
    if not picture.exists():
        surface.write_to_png(str(picture))
    return elapsed * 1000


PEERS: dict[str, Callable[[Work, Sequence[Shape], Path], float]] = {
    "skia": with_skia,
    "cairo": with_cairo,
}


def time_beyond_blank(source: Path, picture: Path) -> float:
    """Leaves out what the peers do: starting, making the canvas, and writing the picture."""
    blank = milliseconds([SCAN, "render", "-e", f"canvas {WIDTH}, {HEIGHT}", "-o", picture])
    return milliseconds([SCAN, "render", source, "-o", picture]) - blank


def measure(work: Work, runs: int) -> list[float]:
    """Gives the medians of Scan and each peer, which take turns. The first round is left out."""
    shapes, stem = work.shapes(), "".join(filter(str.isalpha, work.title))
    source, ours = WORK / f"{stem}.scan", WORK / f"{stem}.ppm"
    source.write_text(script(work, shapes), encoding="utf-8")
    theirs = {WORK / f"{stem}-{name}.png": draw for name, draw in PEERS.items()}
    for picture in theirs:
        picture.unlink(missing_ok=True)
    rounds = [
        [time_beyond_blank(source, ours)]
        + [draw(work, shapes, picture) for picture, draw in theirs.items()]
        for _ in range(runs + 1)
    ]
    is_thin = work.width == 1 or work.kind == "text"
    for picture in theirs:
        check_alike(ours, picture, MAX_UNLIKE_IF_THIN if is_thin else MAX_UNLIKE)
    return [statistics.median(times) for times in zip(*rounds[1:], strict=True)]


def table(runs: int) -> None:
    write_sprite()
    print("| Work | Scan | Skia | Cairo | Times the fastest |\n|---" + "|--:" * 4 + "|")
    ratios = []
    for work in WORKS:
        times = measure(work, runs)
        ratios.append(min(times[1:]) / times[0])
        cells = " | ".join(f"{ms:,.0f} ms" for ms in times)
        print(f"| {work.title} | {cells} | {ratios[-1]:.1f} |", flush=True)
    print(f"\nGeometric mean: {statistics.geometric_mean(ratios):.1f} times the fastest peer.\n")

"""The cost of every shape with every pen, for each pixel that it paints."""

import re
import statistics
import subprocess

from harness import SCAN, WORK, Command, milliseconds

# Each fits in 200 by 200 pixels. `{fill}` is where a closed shape takes its inside.
SHAPES = {
    "line": "line (10, 30) to (190, 140)",
    "line using dda": "line (10, 30) to (190, 140) using dda",
    "line using wu": "line (10, 30) to (190, 140) using wu",
    "polyline": "polyline (10, 180), (50, 20), (100, 170), (140, 40), (190, 90)",
    "rect": "rect (20, 40) to (180, 160){fill}",
    "rect with radius": "rect (20, 40) to (180, 160) radius 25{fill}",
    "triangle": "triangle (20, 170), (90, 20), (180, 140){fill}",
    "polygon": "polygon (100, 15), (150, 180), (15, 75), (185, 75), (50, 180){fill}",
    "circle": "circle (100, 100) radius 80{fill}",
    "circle using dda": "circle (100, 100) radius 80 using dda{fill}",
    "ellipse": "ellipse (100, 100) radius (85, 50){fill}",
    "turned ellipse": "rotate 30; ellipse (135, 35) radius (85, 50){fill}",
    "arc": "arc (100, 100) radius 80 from 20 to 250{fill}",
    "sector": "sector (100, 100) radius 80 from 20 to 250{fill}",
    "bezier": "bezier (10, 170), (40, -60), (160, 260), (190, 30){fill}",
    "bspline": "bspline (10, 170), (40, 0), (90, 190), (140, 10), (190, 160){fill}",
    "path": 'path "M 20 100 Q 60 0 100 60 C 150 0 200 90 100 180 A 90 90 0 0 1 20 100 Z"{fill}',
    "koch": "koch (10, 120) to (190, 120) depth 3",
    "bitmap text": 'text (10, 80), "Scan 42" size 24',
    "stroke text": 'text (10, 80), "Scan 42" font stroke size 32',
    "outline text": 'text (10, 80), "Scan 42" font outline size 40',
}
# The style, and the inside.
PENS = {
    "hairline": ("antialias off", ""),
    "dashed": ("dash dashed antialias off", ""),
    "xor": ("mode xor antialias off", ""),
    "6 wide": ("width 6 antialias off", ""),
    "anti-aliased": ("antialias on", ""),
    "soft": ("antialias soft", ""),
    "all at once": ("width 6 dash dashed cap round join round antialias on", ""),
    "filled": ("antialias off", " fill teal"),
    "translucent": ("antialias on", " fill #00808080"),
    "gradient": ("antialias off", " fill gradient((0, 0), (200, 200), [red, blue])"),
}
COUNT = 3000


def script(shape: str, pen: tuple[str, str], count: int) -> str:
    """The first copy is at the origin, and all lie wholly on the canvas."""
    place = "translate (i * 331 % 1721, i * 197 % 881)"
    body = f"group {{ {place}; {shape.replace('{fill}', pen[1])} }}"
    return f"canvas 1920, 1080\n{pen[0]}\nfor i in 0 to {count - 1} {{ {body} }}\n"


def pixels_painted(shape: str, pen: tuple[str, str]) -> int:
    """Of one copy. It is drawn on red, which no pen leaves as it is."""
    source = script(shape, pen, 1).replace("1920, 1080", "200, 200 background red")
    source = source.replace("\nfor", "\ncolor blue\nfor")
    command = ["render", "-e", source, "-o", "-", "--format", "ppm"]
    picture = subprocess.run([SCAN, *command], check=True, capture_output=True).stdout
    return sum(pixel != b"\xff\0\0" for pixel in re.findall(b"...", picture[-120_000:], re.DOTALL))


def render_time(source: str, runs: int) -> float:
    command: Command = [SCAN, "render", "-e", source, "-o", WORK / "sweep.ppm"]
    return statistics.median(milliseconds(command) for _ in range(runs))


def table(runs: int) -> None:
    print(f"| Nanoseconds for a pixel | {' | '.join(PENS)} |\n|---" + "|--:" * len(PENS) + "|")
    for name, shape in SHAPES.items():
        cells = []
        for pen in PENS.values():
            if pen[1] and "{fill}" not in shape:
                cells.append("")
                continue
            one, all_ = (render_time(script(shape, pen, count), runs) for count in (1, COUNT + 1))
            cells.append(f"{(all_ - one) * 1e6 / COUNT / pixels_painted(shape, pen):.1f}")
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
    print()

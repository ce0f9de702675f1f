"""The work that is timed, written once for Scan and once for each peer that can do it."""

import random
from dataclasses import dataclass, field

OPENCV = """import cv2, numpy as np, sys
img = np.full(({height}, {width}, 3), 255, np.uint8)
{body}
cv2.imwrite(sys.argv[1], img)
"""
PILLOW = """import sys
from PIL import Image, ImageDraw
img = Image.new("RGB", ({width}, {height}), "white")
d = ImageDraw.Draw(img)
{body}
img.save(sys.argv[1])
"""


@dataclass
class Scene:
    title: str
    width: int
    height: int
    # The body of the program for "scan" and for each peer.
    bodies: dict = field(default_factory=dict)
    # Whose PNG ours is weighed against.
    size_peer: str = "OpenCV"
    # For the drawing libraries: the kind of shape, and a line with the colour and numbers of each.
    kind: str = ""
    table: str = ""

    def program(self, tool):
        frame = {"scan": "canvas {width}, {height}\n{body}\n", "OpenCV": OPENCV, "Pillow": PILLOW}
        body = self.bodies[tool]
        return frame.get(tool, "{body}\n").format(width=self.width, height=self.height, body=body)


# For each kind of shape: its statement in Scan and ppmdraw, from the shape's numbers and colour.
STATEMENTS = {
    "line": {"scan": "line ({0}, {1}) to ({2}, {3}) color #{hex}", "ppmdraw": "setcolor #{hex}; line {0} {1} {2} {3};"},
    "circle": {"scan": "circle ({0}, {1}) radius {2} color #{hex}", "ppmdraw": "setcolor #{hex}; circle {0} {1} {2};"},
    "disc": {"scan": "circle ({0}, {1}) radius {2} color none fill #{hex}"},
    "triangle": {"scan": "triangle ({0}, {1}), ({2}, {3}), ({4}, {5}) color none fill #{hex}"},
}
# Python takes seconds to compile so many literal calls, so it loops over a table of numbers.
CALLS = {
    "line": ("x0, y0, x1, y1", "cv2.line(img, (x0, y0), (x1, y1), (b, g, r))", "d.line((x0, y0, x1, y1), (r, g, b))"),
    "circle": ("x, y, n", "cv2.circle(img, (x, y), n, (b, g, r))", "d.circle((x, y), n, outline=(r, g, b))"),
    "disc": ("x, y, n", "cv2.circle(img, (x, y), n, (b, g, r), -1)", "d.circle((x, y), n, fill=(r, g, b))"),
    "triangle": (
        "*xy",
        "cv2.fillConvexPoly(img, np.array(xy, np.int32).reshape(3, 2), (b, g, r))",
        "d.polygon(xy, (r, g, b))",
    ),
}
LOOP = """for row in '''{table}'''.splitlines():
    r, g, b, {numbers} = map(int, row.split())
    {call}
"""


def with_shapes(scene, kind, shapes):
    """Gives a scene its shapes, each a list of numbers and a colour."""
    scene.kind = kind
    scene.table = "".join(" ".join(map(str, [*rgb, *numbers])) + "\n" for numbers, rgb in shapes)
    for tool, statement in STATEMENTS[kind].items():
        scene.bodies[tool] = "".join(statement.format(*numbers, hex=bytes(rgb).hex()) + "\n" for numbers, rgb in shapes)
    for tool, call in zip(("OpenCV", "Pillow"), CALLS[kind][1:]):
        scene.bodies[tool] = LOOP.format(table=scene.table, numbers=CALLS[kind][0], call=call)
    return scene


def scattered(title, kind, count, width=1920, height=1080):
    """Literal shapes at random places, each with its own colour."""
    dice = random.Random(1965)
    shapes = []
    for _ in range(count):
        x, y = dice.randrange(width), dice.randrange(height)
        if kind == "line":
            numbers = [x, y, dice.randrange(width), dice.randrange(height)]
        elif kind == "triangle":
            numbers = [v + dice.randint(-150, 150) for _ in range(3) for v in (x, y)]
        else:
            numbers = [x, y, dice.randint(1, 200)]
        shapes.append((numbers, tuple(dice.randrange(256) for _ in range(3))))
    return with_shapes(Scene(title, width, height), kind, shapes)


def corridor(side=4096):
    # Each wall leaves a gap at the other end from the one before.
    walls = [(x, 0, x, side - 65) if x % 128 else (x, 64, x, side - 1) for x in range(64, side, 64)]
    scene = Scene("flood fill of a winding corridor, 4096×4096", side, side)
    walled = with_shapes(scene, "line", [(wall, (0, 0, 0)) for wall in walls]).bodies
    # Pillow's flood fill is written in Python and takes many seconds, and ppmdraw has none.
    scene.bodies = {
        "scan": walled["scan"] + "fill (1, 1) color red",
        "OpenCV": walled["OpenCV"] + "cv2.floodFill(img, None, (1, 1), (0, 0, 255))",
    }
    return scene


def koch():
    return Scene("Koch curve of depth 10", 1920, 1080, {
        "scan": "koch (10, 800) to (1910, 800) depth 10",
        "OpenCV": """z = np.array([10 + 800j, 1910 + 800j])
for _ in range(10):
    a, d = z[:-1], np.diff(z) / 3
    z = np.append(np.stack([a, a + d, a + d + d * np.exp(-1j * np.pi / 3), a + 2 * d], 1), z[-1])
cv2.polylines(img, [np.floor(np.stack([z.real, z.imag], 1) + 0.5).astype(np.int32)], False, (0, 0, 0))""",
    })


def mandelbrot():
    return Scene("Mandelbrot set in the language, 640×480", 640, 480, size_peer="Pillow", bodies={
        "scan": """for py in 0 to 479 {
  for px in 0 to 639 {
    let cx = px / 200 - 2.2
    let cy = py / 200 - 1.2
    let x = 0
    let y = 0
    let n = 0
    while n < 64 and x * x + y * y <= 4 {
      let t = x * x - y * y + cx
      y = 2 * x * y + cy
      x = t
      n += 1
    }
    point (px, py) color rgb(n * 4 % 256, n * 8 % 256, n * 16 % 256)
  }
}""",
        "Pillow": """def draw(pixels):
    for py in range(480):
        for px in range(640):
            cx, cy, x, y, n = px / 200 - 2.2, py / 200 - 1.2, 0.0, 0.0, 0
            while n < 64 and x * x + y * y <= 4:
                x, y, n = x * x - y * y + cx, 2 * x * y + cy, n + 1
            pixels[px, py] = (n * 4 % 256, n * 8 % 256, n * 16 % 256)
draw(img.load())""",
    })


def race():
    return [
        scattered("50 lines on 800×600", "line", 50, 800, 600),
        scattered("100,000 lines", "line", 100_000),
        scattered("100,000 circles", "circle", 100_000),
        scattered("20,000 filled circles", "disc", 20_000),
        scattered("20,000 filled triangles", "triangle", 20_000),
        corridor(),
        koch(),
        mandelbrot(),
    ]

"""Says how two outputs differ. Each function gives None if they agree."""

import json
import re
import struct
from itertools import zip_longest

PLACE = ("file", "severity", "line", "column", "end_line", "end_column")


def decode_bmp(data: bytes) -> tuple[int, list[bytes]]:
    """The width, and the BGRA pixels from the top row down."""
    start, _, width, height, _, bits = struct.unpack_from("<IIiiHH", data, 10)
    size = bits // 8
    stride = (width * size + 3) // 4 * 4
    rows = range(height - 1, -1, -1) if height > 0 else range(-height)
    opaque = b"\xff" * (4 - size)
    return width, [
        data[at : at + size] + opaque
        for y in rows
        for at in range(start + y * stride, start + y * stride + width * size, size)
    ]


def in_pixels(released: bytes, current: bytes) -> str | None:
    if released == current:
        return None
    if not released or not current:
        return "only one build wrote a picture"
    (width, old), (new_width, new) = decode_bmp(released), decode_bmp(current)
    if (width, len(old)) != (new_width, len(new)):
        return "the picture has another size"
    wrong = [at for at in range(len(old)) if old[at] != new[at]]
    if not wrong:
        return None
    y, x = divmod(wrong[0], width)
    was, now = ((pixel[2::-1] + pixel[3:]).hex() for pixel in (old[wrong[0]], new[wrong[0]]))
    return f"{len(wrong)} pixels differ; column {x} of row {y} was #{was} and is #{now}"


def in_text(released: bytes, current: bytes) -> str | None:
    if released == current:
        return None
    pairs = zip_longest(released.splitlines(True), current.splitlines(True), fillvalue=b"")
    number, pair = next((n, pair) for n, pair in enumerate(pairs, 1) if pair[0] != pair[1])
    was, now = (line.decode(errors="replace") for line in pair)
    return f"line {number} differs\n    was {was!r}\n    is  {now!r}"


def in_columns(released: bytes, current: bytes) -> str | None:
    """CSV keeps every row and cell in its place, and may gain columns after the last."""
    old, new = released.splitlines(), current.splitlines()
    if len(old) != len(new):
        return f"there were {len(old)} rows and are {len(new)}"
    # Quoted text may hold commas, and no cell holds a line end.
    if len({re.sub(rb'"[^"]*"', b"", row).count(b",") for row in new}) > 1:
        return "the rows differ in length"
    kept = (was if now.startswith(was + b",") else now for was, now in zip(old, new, strict=True))
    return in_text(b"\n".join(old), b"\n".join(kept))


def missing(old: object, new: object, path: str) -> str | None:
    """The first part of `old` that `new` lacks. Objects may gain fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        if lost := old.keys() - new.keys():
            return f"{path} has lost {sorted(lost)}"
        parts = (missing(old[key], new[key], f"{path}.{key}") for key in old)
    elif isinstance(old, list) and isinstance(new, list):
        if len(old) != len(new):
            return f"{path} had {len(old)} items and has {len(new)}"
        parts = (missing(item, new[at], f"{path}[{at}]") for at, item in enumerate(old))
    else:
        same = old == new and isinstance(old, bool) == isinstance(new, bool)
        return None if same else f"{path} was {old!r} and is {new!r}"
    return next(filter(None, parts), None)


def in_json(released: bytes, current: bytes) -> str | None:
    if released == current:
        return None
    return missing(json.loads(released or b"null"), json.loads(current or b"null"), "$")


def in_diagnostic_fields(released: bytes, current: bytes) -> str | None:
    """For a broken script, whose mistakes a better parser may describe and place differently."""
    fields = {field for diagnostic in json.loads(released) for field in diagnostic}
    lost = {field for diagnostic in json.loads(current) for field in fields - diagnostic.keys()}
    return f"diagnostics have lost {sorted(lost)}" if lost else None


def in_diagnostics(released: bytes, current: bytes) -> str | None:
    """Wording may change and warnings may be added, but each diagnostic keeps its place."""
    places = [[diagnostic.get(field) for field in PLACE] for diagnostic in json.loads(current)]
    for diagnostic in json.loads(released):
        if [diagnostic[field] for field in PLACE] not in places:
            return "the {severity} at {line}:{column} has gone: {message}".format(**diagnostic)
    return in_diagnostic_fields(released, current)

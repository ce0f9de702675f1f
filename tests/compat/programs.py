"""Well-typed programs: expressions, variables, loops, functions and every built-in."""

import re
from collections.abc import Callable

import drawings
from dice import Dice

# In a form, a capital letter alone stands for an expression of that type: Number, Boolean, Point,
# Colour, String, List of numbers, polyGon. O is an opaque colour, and V is any value.
FORMS = {
    "N": "N + N | N - N | N * N | (N + N) * N | N / (abs(N) + 1) | N % 7 | N % -2.5 | -(N) "
    "| - 2 ^ 2 | clamp(N, -3, 3) ^ 2 | 2 ^ -1 ^ 2 | sin(N) | cos(N) | tan(clamp(N, -80, 80)) "
    "| asin(sin(N)) | acos(cos(N)) | atan2(N, N) | degrees(pi / 7) | sqrt(abs(N)) | sign(N) "
    "| floor(N) | ceil(N) | round(N) | min(N, N, N) | max(N, N) | min(L) | max(L) | len(L) "
    "| len(S) | exp(clamp(N, -9, 3)) | ln(abs(N) + 1) | lerp(N, N, 0.3) | distance(P, P) "
    "| random(-5, 40) | (P).x | $p.y | $xs[0] | (L)[0] | $xs[len($xs) - 1] | $twice(N) "
    "| $fib(6) | $bump() | canvas.width | canvas.height | frame | pi | .5 | 1e1 | 25E-1 | 3.",
    "B": "N < N | N <= N | N > N | N >= N | N == N | P != P | (V) == (V) | (S) < (S) | not B "
    '| B and B | B or B | (B or B) and B | inside(P, G) | inside(P, G, "nonzero")',
    "P": "(N, N) | P + P | P - P | (P) * 0.5 | 2 * (P) | (P) / 3 | polar(N, N) | round(P) "
    "| floor(P) | ceil(P) | lerp(P, P, 0.25) | -(P)",
    "C": "O | rgba(N, N, N, 0.4) | pixel(P) | lerp(O, O, 0.35)",
    "O": "rgb(N, N, 200) | hsl(N, 80, 45)",
    "S": '"" + (V) | S + S | S + (N) | "a\\tb\\n\\"c\\\\" | "// # /* {"',
    "L": "[N] | [N, N, N] | L + L | $changed(L)",
    "G": "[P, P, P, P] | G + [P]",
    "V": "N | N | B | P | C | S | L | G | [V, [V], []] | cohen_sutherland(P, P, (4, 4), (30, 20)) "
    "| liang_barsky(P, P, (0, 2), (25, 30)) | sutherland_hodgman(G, (3, 3), (28, 22))",
}
# What version 2 added. I is a whole number, T a 3D point, M a 3×3 matrix and R a record.
FORMS_2 = {
    "N": "(I) | int(N) | (B ? N : N) | sum(L) | dot(P, P) | cross(P, P) | length(T) | (T).z "
    "| (C).g | (O).a | (R).speed | (M)[0][2] | measure(S).x | $area(N, N)",
    "I": "int(clamp(N, -99, 99)) | (I) & (I) | (I)|(I) | ~(I) | (I) % 99 << 3 | (I) >> 1 "
    "| xor(I, I) | 0xFF | 0b1010",
    "P": "(M) * (P) | bezier_at(G, 0.3) | bspline_at(G, 0.75) | sum(G) | normalize((N, 3))",
    "T": '(N, N, N) | T + T | (T) * 2 | cross(T, T) | rotation(N, "y") * (T) '
    "| perspective(1e6) * (T) | lerp(T, T, 0.5)",
    "M": "translation(P) | rotation(N) | scaling((2, -0.5)) | M * M | inverse(rotation(N)) "
    "| transpose(rotation(N)) | matrix([[1, N, 0], [0, 1, N], [0, 0, 1]])",
    "R": "(at: P, speed: N)",
    "C": 'rgba(O, 0.3) | lerp(rgba(O, 0.5), O, 0.35) | pixel(load("colour.bmp"), (1, 2))',
    "S": 'fixed(N, 2) | pad(N, 6, "0") | replace(S, "l", "LL") | reverse(S) | (S + "x")[0]',
    "L": "sort(L) | reverse(L) | slice(L, 0, 0) | [N] * 3",
    "V": 'I | T | M | R | split(S, "l") | sort(G, "y") | cyrus_beck(P, P, [(0, 0), (30, 2), (9, 28)]) '
    "| midpoint_subdivision(P, P, (4, 4), (30, 20)) | sutherland_hodgman(G, [(0, 0), (30, 2), (9, 28)])",
}
SIMPLE_2 = (
    "$a, $b = $b, $a | $a %= 7 | let $u, $v = P; print $u, $v | $xs = $changed($xs) "
    "| let $bits = I; $bits &= I; $bits |= 5; $bits <<= 2; $bits >>= 1; print $bits "
    "| let $r = R; let $copy = $r; $r.at.x += N; print $r, $copy | print $both(N) "
    "| for $u, $v in G { point ($v, $u) } | for $letter in S { print $letter } | print $depth "
    "| $xs[0], $xs[len($xs) - 1] = $xs[len($xs) - 1], $xs[0] | used_line(P, $end)"
)
PRELUDE_2 = """use "library.scan"
param $depth = 3 from 0 to 6
param $end = (12, 8)
def $area($w, $h) { return $w * $h }
def $both($n) { return $n, -$n }
"""
SIMPLE = (
    "print V | print V, V | print N, N, N | $a = (N) % 50 | $b += sin(N) | $a -= 1.5 | $b *= -1 "
    "| $a /= 2 | $p = P | $p.x = N | $p.y += 1 | $xs[0] = (N) % 9 | $xs[0] += 2 | $xs += [N] "
    "| $xs = $xs + [N]; print pop($xs) | $s = S | let $b = (N) % 30 | seed N | $mark(P, C) "
    "| let $grid = [L, L]; $grid[1][0] = N; print $grid | line P to P color C | point P "
    "| circle P radius abs(N) % 20 fill C | polygon G fill C | text P, V size 8 | color C "
    '| line liang_barsky(P, P, (2, 2), (30, 30)) using "d" + "da" | assert B or true, S'
)
FAILING = 'assert 1 > 2, "no" | print 1 / ($a - $a) | print sqrt(-1 - abs($a)) | print $xs[9999]'
# Steps are exact in binary, since the release's rounding of the others is a known fault.
LOOPS = (
    "for $i in 0 to 3 | for $i in 2 to -1 step -1 | for $i in -0.5 to 1 step 0.75 "
    "| for $i in [N, N] | for $i in 3 to 1"
)
PRELUDE = """let $a = 3
let $b = -7.25
let $calls = 0
let $p = (9, 12.5)
let $xs = [4, 1.5, 8]
let $s = "Scan"
"""
FUNCTIONS = """def $twice($n) { return 2 * $n }
def $fib($n) {
if $n < 2 { return $n }
return $fib($n - 1) + $fib($n - 2)
}
def $bump() { $calls += 1; return $calls }
def $changed($list) { $list[0] = 5; return $list }
def $mark($at, $ink) {
translate $at; color $ink
rect (-2, -2) to (2, 2)
if $at.x > 20 { return }
point (0, 0)
}
"""


def literal(dice: Dice, kind: str) -> str:
    variable = {"N": dice.word("$a $b"), "P": "$p", "S": "$s", "L": "$xs"}.get(kind)
    if variable and dice.chance(0.4):
        return variable
    literals: dict[str, Callable[[], str]] = {
        "N": lambda: dice.number(-9, 45),
        "B": lambda: dice.word("true false"),
        "P": dice.point,
        "C": dice.colour,
        "O": lambda: dice.colour(opaque=True),
        "S": lambda: dice.word('"" "x" "Hello" "12"'),
        "L": lambda: "[2, 7]",
        "G": lambda: f"[{', '.join(dice.points(4))}]",
        "V": lambda: dice.number(-9, 45),
        "I": lambda: str(dice.randint(0, 40)),
        "T": lambda: f"(1, {dice.number(-9, 9)}, 2.5)",
        "M": lambda: "rotation(90)",
        "R": lambda: "(at: (1, 2), speed: 3)",
    }
    return literals[kind]()


def expand(dice: Dice, forms: str, depth: int = 3) -> str:
    """Picks one of the forms, and fills its places with expressions."""

    def expression(place: re.Match[str]) -> str:
        kind = place[0]
        if depth <= 0 or (kind != "V" and dice.chance(0.3)):
            return literal(dice, kind)
        is_new = kind not in FORMS or (kind in FORMS_2 and dice.since(2, 0.3))
        return expand(dice, (FORMS_2 if is_new else FORMS)[kind], depth - 1)

    return re.sub(r"\b[NBPCOSLGVITMR]\b", expression, dice.choice(forms.split(" | ")))


def block(dice: Dice, count: int, depth: int = 2) -> list[str]:
    lines = []
    for _ in range(count):
        roll = dice.random() if depth else 1
        if roll < 0.1:
            lines += [expand(dice, "if B {"), *block(dice, 2, depth - 1)]
            for branch in ("} else if B {", "} else {"):
                if dice.chance(0.5):
                    lines += [expand(dice, branch), *block(dice, 1, depth - 1)]
            lines.append("}")
        elif roll < 0.2:
            jump = expand(dice, "if B { break } | if B { continue } | $a = $i")
            lines += [expand(dice, LOOPS) + " {", jump, "print $i"]
            lines += [*block(dice, 2, depth - 1), "}"]
        elif roll < 0.24:
            lines += ["let $k = 0", "while $k < 3 {", "$k += 1", *block(dice, 1, 0), "}"]
        elif roll < 0.28:
            lines += ["group {", drawings.setting(dice), *block(dice, 2, depth - 1), "}"]
        else:
            lines.append(expand(dice, SIMPLE_2 if dice.since(2, 0.25) else SIMPLE))
    return lines


def program(dice: Dice, names: list[str] | None = None, length: int = 12) -> list[str]:
    """Some of its variables and functions take their names from `names`."""
    body = block(dice, dice.randint(length // 2, length))
    body.append("print $a, $b, $calls, $p, $xs, $s")
    if dice.chance(0.04):
        body.append(expand(dice, FAILING))
    parts = ["\n".join(body) + "\n", FUNCTIONS]
    dice.shuffle(parts)
    spare = list(names or [])
    chosen: dict[str, str] = {}

    def name(place: re.Match[str]) -> str:
        if place[1] not in chosen:
            chosen[place[1]] = spare.pop() if spare and dice.chance(0.3) else place[1]
        return chosen[place[1]]

    prelude = PRELUDE + (PRELUDE_2 if dice.since(2) else "")
    text = re.sub(r"\$(\w+)", name, prelude + "".join(parts))
    return [drawings.canvas(dice), *text.splitlines()]

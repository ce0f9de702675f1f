"""Right and wrong answers to an exercise on lines, for `scan mark` and `scan diff`."""

from dice import Dice

CALLS = """for dx in -6 to 6 step 3 {
  for dy in -4 to 4 step 2 { my_line((8, 8), (8 + dx, 8 + dy)) }
}"""
KEY = f"canvas 17, 17\ndef my_line(a, b) {{ line a to b }}\n{CALLS}\n"


def submission(dice: Dice) -> list[str]:
    """A DDA. Each choice is between the right code and some usual mistakes."""

    def mostly(right: str, *wrong: str) -> str:
        return dice.choice(wrong) if dice.chance(0.15) else right

    steps = mostly("max(abs(d.x), abs(d.y))", "abs(d.x)", "abs(d.x) + abs(d.y)")
    snapped = mostly("round", "floor", "int", "ceil")
    colour = mostly("", " color red", " width 2")
    return [
        mostly("canvas 17, 17", "canvas 17, 17 origin bottomleft", "canvas 20, 20"),
        f"def {mostly('my_line', 'myline')}(a, b) {{",
        "let d = b - a",
        f"let n = {steps}",
        mostly("if n == 0 { point a; return }", "", "line a to b"),
        f"for k in {mostly('0', '1')} to {mostly('n', 'n - 1', 'n + 1')} {{",
        f"point {snapped}(a + d * k / n){colour}",
        "}",
        "}",
        CALLS,
    ]

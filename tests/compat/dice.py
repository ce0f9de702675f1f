"""Seeded choices, and the literal values that scripts are made of."""

import random

COLOUR_NAMES = ["red", "navy", "gold", "teal", "black", "white", "tomato", "rebeccapurple"]


class Dice(random.Random):
    """A random source that knows the canvas, so that most shapes land on it."""

    def __init__(self, key: str, version: int) -> None:
        super().__init__(key)
        self.version = version  # of the language that the scripts may use
        self.huge = False
        self.ascii_only = False
        self.width = self.randint(1, 9) if self.chance(0.04) else self.randint(20, 90)
        self.height = self.randint(1, 9) if self.chance(0.04) else self.randint(20, 70)
        self.origin = self.word("topleft topleft bottomleft center")

    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def word(self, words: str) -> str:
        return self.choice(words.split())

    def since(self, version: int, probability: float = 1) -> bool:
        """Whether to use a feature that `version` added."""
        return self.version >= version and self.chance(probability)

    def number(self, low: float, high: float) -> str:
        """Whole numbers take the fast paths, and halves and quarters are the ties of rounding."""
        value = self.uniform(low, high)
        parts = self.choice([1, 1, 1, 1, 2, 4, 10, 1000])
        return f"{round(value * parts) / parts:.3f}".rstrip("0").rstrip(".")

    def far(self) -> str:
        """A length beyond the canvas, up to the limit of the language."""
        return self.number(100, 10 ** self.choice([2.5, 3, 3, 4, 5, 6, 8, 9]))

    def coordinate(self, side: int) -> str:
        if self.huge and self.chance(0.2):
            return self.choice(["", "-"]) + self.far()
        low = -side / 2 if self.origin == "center" else 0
        margin = side if self.chance(0.1) else 2
        return self.number(low - margin, low + side + margin)

    def point(self) -> str:
        return self.points(1)[0]

    def points(self, count: int) -> list[str]:
        """Some share a row, a column or both, to give axis-aligned and degenerate shapes."""
        pairs: list[tuple[str, str]] = []
        for _ in range(count):
            x, y = self.coordinate(self.width), self.coordinate(self.height)
            if pairs and self.chance(0.25):
                old_x, old_y = self.choice(pairs)
                x, y = self.choice([(old_x, y), (x, old_y), (old_x, old_y)])
            pairs.append((x, y))
        return [f"({x}, {y})" for x, y in pairs]

    def radius(self) -> str:
        if self.huge and self.chance(0.3):
            return self.far()
        return self.number(0, self.choice([2, 12, 30, 30, 60]))

    def colour(self, *, opaque: bool = False) -> str:
        if self.chance(0.3):
            return self.choice(COLOUR_NAMES)
        if not opaque and self.chance(0.06):
            return self.word("none transparent")
        digits = self.choice([3, 6] if opaque else [3, 4, 6, 6, 8, 8])
        return f"#{self.getrandbits(4 * digits):0{digits}x}"

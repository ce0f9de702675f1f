"""Results of the releases that were wrong, and so may change.

The generators avoid these, and two that a pattern cannot find: characters that a font lacked, and
`for` steps that are inexact in binary. A mutation can still stumble on one.
"""

import re

# A script that matches is left out of the comparison with that version and any before it.
VERSION_1 = {
    "`lerp` of colours that differ in opacity": (
        r"lerp\([^\n]*?(?<=[( ])(#(\w{4}|\w{8})|transparent|none), [^,()]+(, [\d.]+)?\)"
    ),
    "a brace in a comment after `else`, in a long script": (
        r"(?s)\A(?=.{8192}).*?\belse\s*(//|#)[^\r\n]*[{}]"
    ),
    "`#` before a digit that is not ASCII": r"#(?![0-9])\d",
    "`not` as the last word of a plain line": r"\b(to|color|fill|radius|width|using) not[\r\n]",
}
VERSION_2 = {
    "a closed subpath of no length, with round caps": (
        r"(?s)\A(?=.*\bcap\s+round).*\bM [-\d.]+ [-\d.]+ Z"
    ),
}


def is_corrected(script: str, version: int) -> bool:
    patterns = {1: VERSION_1 | VERSION_2, 2: VERSION_2}.get(version, {})
    return any(re.search(pattern, script, re.IGNORECASE) for pattern in patterns.values())


def corrected_csv(text: bytes) -> bytes:
    """Version 1 wrote signs beyond ASCII, which spreadsheets garble."""
    for sign, plain in {"\u2212": "-", "±": "+/-", "∞": "inf"}.items():
        text = text.replace(sign.encode(), plain.encode())
    return text

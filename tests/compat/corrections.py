"""Results of version 1 that were wrong, and so may change.

The generators avoid these, and two that a pattern cannot find: characters that a font lacked, and
`for` steps that are inexact in binary. A mutation can still stumble on one.
"""

import re

# A script that matches is left out of the comparison.
SCRIPTS = {
    "`lerp` of colours that differ in opacity": (
        r"lerp\([^\n]*?(?<=[( ])(#(\w{4}|\w{8})|transparent|none), [^,()]+(, [\d.]+)?\)"
    ),
    "a brace in a comment after `else`, in a long script": (
        r"(?s)\A(?=.{8192}).*?\belse\s*(//|#)[^\r\n]*[{}]"
    ),
    "`#` before a digit that is not ASCII": r"#(?![0-9])\d",
    "`not` as the last word of a plain line": r"\b(to|color|fill|radius|width|using) not[\r\n]",
}


def is_corrected(script: str, version: int) -> bool:
    if version > 1:
        return False
    return any(re.search(pattern, script, re.IGNORECASE) for pattern in SCRIPTS.values())


def corrected_csv(text: bytes) -> bytes:
    """Version 1 wrote signs beyond ASCII, which spreadsheets garble."""
    for sign, plain in {"\u2212": "-", "±": "+/-", "∞": "inf"}.items():
        text = text.replace(sign.encode(), plain.encode())
    return text

"""Labels and counts as people read them."""

import unicodedata

# Control characters, surrogates and line separators act on a terminal instead of showing in it.
_ACTIVE_CATEGORIES = {"Cc", "Cs", "Zl", "Zp"}
_DIRECTION_OVERRIDES = set("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def printable(label: object) -> str:
    """`label` as one line of plain text, with control characters spelt out."""
    text = " / ".join(map(str, label)) if isinstance(label, tuple) else str(label)
    if text.isprintable():
        return text
    return "".join(
        repr(char)[1:-1]
        if char in _DIRECTION_OVERRIDES or unicodedata.category(char) in _ACTIVE_CATEGORIES
        else char
        for char in text
    )


def counted(count: int, noun: str) -> str:
    """A count with its noun: '1 vertex', '2,000 vertices'."""
    if count != 1:
        noun = noun.removesuffix("ex") + "ices" if noun.endswith("vertex") else noun + "s"
    return f"{count:,} {noun}"

"""Names and numbers as every report spells them."""

import re

# Control characters, characters that change the direction of text, and lone surrogates.
_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str, *, keep_lines: bool = False) -> str:
    """Escape the characters that would act on a terminal, or hide the text around them."""
    if keep_lines:
        return "\n".join(map(printable, text.split("\n")))
    if text.isprintable():
        return text
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def number(value: float, *, decimals: bool = False) -> str:
    """Format a whole number in full, any other to two decimals, or to four digits if under 1."""
    if value >= 1e15:
        return f"{value:.6g}"
    if value == int(value) and not decimals:
        return f"{int(value):,}"
    return f"{value:,.2f}" if value >= 1 else f"{value:.4g}"


def numbers(values: list[float]) -> list[str]:
    """Format a column of numbers alike: with decimals if any of them needs decimals."""
    decimals = any(value != int(value) for value in values)
    return [number(value, decimals=decimals) for value in values]


def percent(share: float) -> str:
    """Format a fraction as a percentage, and never round it up to 100% or down to 0%."""
    if 0 < share < 0.001:
        return "<0.1%"
    return f"{min(share, 0.999):.1%}" if share < 1 else "100%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def estimate(value: float) -> str:
    """Format a rough figure: as a whole number from 10 up, and to one decimal below that."""
    if value >= 10 or value == 0:
        return f"{value:,.0f}"
    return f"{value:.1f}" if value >= 0.1 else "<0.1"

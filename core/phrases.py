"""Wording that messages share."""

import unicodedata
from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(parts: Sequence[str]) -> str:
    """Such as "a and b" or "a, b, and c"."""
    if len(parts) <= 2:
        return " and ".join(parts)
    return f"{', '.join(parts[:-1])}, and {parts[-1]}"


def quoted(text: str) -> str:
    """Someone's text, safe and short enough to put in a message."""
    return repr(text if len(text) <= 50 else f"{text[:49]}…")


def share(part: float, whole: float) -> str:
    """Such as 41% or 0.55%. It never rounds to none or all, or onto a milestone that it misses."""
    percent = round(100 * float(part) / float(whole), 13)
    if 0 < percent < 0.01 or 99.9 < percent < 100:
        return "under 0.01%" if percent < 1 else "over 99.9%"
    rounded = float(f"{percent:.2g}")
    return f"{percent:.1f}%" if rounded in (10, 50, 90, 99, 100) and percent != rounded else f"{rounded:g}%"


def percent(part: float, whole: float) -> str:
    """With one decimal, for figures that change from step to step."""
    value = round(100 * float(part) / float(whole), 13)
    if value in (0, 100):
        return f"{value:g}%"
    if value > 99.9:
        return ">99.9%"
    return "<0.1%" if value < 0.1 else f"{value:.1f}%"


def amount(value: float, unit: str) -> str:
    return f"{value:{',.0f' if value >= 1000 else '.4g'}} {unit}".strip()


def price(value: float) -> str:
    """A cost, with up to six digits, or all of its whole part."""
    return f"{value:,.0f}" if value >= 100_000 else f"{value:,.6g}"


def plain_spelling(name: str) -> str:
    """The same for names that differ only by a slip in typing."""
    folded = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    return folded.replace("’", "'").removesuffix(".0").rstrip(".")

"""Wording that messages share. assets/js/lib/format.js writes numbers in the same way.

A figure in a claim is rounded to the side on which the claim stays true: a lower bound "down", and an upper one "up".
"""

import unicodedata
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from typing import Literal

Side = Literal["nearest", "down", "up"]
_MILESTONES = 10, 50, 90, 99, 100
_FLOAT_DIGITS = 15  # Any further ones are noise.
_SHORT_PRICE = 10  # Digits. A price with no more was most likely written so, and is given in full.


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


def _rounded(value: Decimal, digits: int, side: Side) -> Decimal:
    """To so many digits, or all of its whole part.

    Where the nearest is on the wrong side, it takes one digit more, so as not to contradict a table of the nearest.
    """
    digits = max(digits, value.adjusted() + 1)
    nearest = Context(digits, ROUND_HALF_EVEN).plus(value)
    if side == "down" and nearest > value:
        return Context(digits + 1, ROUND_FLOOR).plus(value)
    if side == "up" and nearest < value:
        return Context(digits + 1, ROUND_CEILING).plus(value)
    return nearest


def _decimal(value: float) -> Decimal:
    return Decimal(f"{value:.{_FLOAT_DIGITS}g}")


def _written(value: Decimal) -> str:
    return f"{float(value):,.{_FLOAT_DIGITS}g}" if value < 1 else f"{value.normalize():,f}"


def share(part: float, whole: float, side: Side = "nearest") -> str:
    """Such as 41% or 0.55%. It never rounds to none or all, or onto a milestone that it misses."""
    percent = _decimal(100 * float(part) / float(whole))
    if side == "nearest":
        if 0 < percent < Decimal("0.01") or Decimal("99.9") < percent < 100:
            return "under 0.01%" if percent < 1 else "over 99.9%"
        if _misses_a_milestone(percent, 2, side):
            return f"{percent:.1f}%"
    digits = 2
    while _misses_a_milestone(percent, digits, side):
        digits += 1
    return f"{_rounded(percent, digits, side).normalize():f}%"


def _misses_a_milestone(percent: Decimal, digits: int, side: Side) -> bool:
    return _rounded(percent, digits, side) in _MILESTONES and percent not in _MILESTONES


def stated_share(fraction: float) -> str:
    """A share that the user chose, with all of its digits."""
    return f"{round(100 * fraction, 12):.{_FLOAT_DIGITS}g}%"


def percent(part: float, whole: float) -> str:
    """With one decimal, for figures that change from step to step."""
    value = round(100 * float(part) / float(whole), 13)
    if value in (0, 100):
        return f"{value:g}%"
    if value > 99.9:
        return ">99.9%"
    return "<0.1%" if value < 0.1 else f"{value:.1f}%"


def amount(value: float, unit: str, side: Side = "nearest") -> str:
    return f"{_written(_rounded(_decimal(value), 4, side))} {unit}".strip()


def price(value: float, side: Side = "nearest") -> str:
    """A cost, or a number of removals. A long one is cut to six digits, or to its whole part."""
    exact = _decimal(value)
    is_short = len(exact.normalize().as_tuple().digits) <= _SHORT_PRICE
    return _written(exact if is_short else _rounded(exact, 6, side))


def price_range(least: float, most: float) -> str:
    """Such as 45–54. It is one figure only if that is exact."""
    low, high = price(least, "down"), price(most, "up")
    return low if low == high else f"{low}–{high}"


def plain_spelling(name: str) -> str:
    """The same for names that differ only by a slip in typing."""
    folded = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    return folded.replace("’", "'").removesuffix(".0").rstrip(".")


def in_a_sentence(label: str) -> str:
    """A bare number would read as a count."""
    return f"node {label}" if label.isdigit() else label

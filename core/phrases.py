"""Wording that messages share."""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(text: str) -> str:
    """Someone's text, safe and short enough to put in a message."""
    return repr(text if len(text) <= 50 else f"{text[:49]}…")

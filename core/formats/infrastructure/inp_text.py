"""The text that EPANET and SWMM share: lines of words under [HEADINGS], and rules."""

import re
from collections.abc import Iterator

Lines = list[tuple[int, list[str]]]  # Each line's number and words.


def words_of(line: str) -> list[str]:
    """Only spaces and tabs end a word, so an id may hold a no-break space, unless the line has nothing else."""
    text = line.partition(";")[0].strip()
    if "\xa0" in text and not re.search(r"[ \t]", text):
        text = text.replace("\xa0", " ")
    return [word.strip().strip('"') for word in re.findall(r'"[^"]*"|[^ \t]+', text) if not word.isspace()]


def rule_actions(lines: Lines) -> Iterator[tuple[int, list[str]]]:
    """The words after THEN, ELSE and their ANDs, in the rules that are not disabled."""
    actions: Lines = []
    acting = False
    for line, (first, *words) in lines:
        keyword = first.upper()
        if keyword == "RULE":
            yield from actions
            actions, acting = [], False
        elif keyword == "DISABLED":
            actions = []
        elif keyword in ("THEN", "ELSE") or (keyword == "AND" and acting):
            actions.append((line, words))
            acting = True
    yield from actions

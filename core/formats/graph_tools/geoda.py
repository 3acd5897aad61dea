"""GeoDa's spatial weights. Under a count, GAL has "id degree" above each line of neighbours, and GWT "id id weight"."""

import contextlib
import re

from ...errors import LoadError
from ..drafting.draft import Draft, Format, is_whole
from ..drafting.link_values import WEIGHT
from ..source import Source

# The number of areas, alone or as in "0 100 counties FIPS".
_HEADER = re.compile(r"(?:[01]\s++([0-9]{1,18})\s++\S*[^\s\d.]\S*\s++[^\s\d]\S*|([0-9]{1,18}))(?:\n|$)")


def read(source: Source, draft: Draft) -> None:
    lines = source.words()
    line, words = next(lines)
    if not (header := _HEADER.match(" ".join(words))):
        raise LoadError(f"Line {line}: A GAL or GWT file starts with its number of areas.")
    count, listed = int(header[1] or header[2]), set[str]()
    for line, words in lines:
        if len(words) == 3 and header[1] and not listed:
            draft.edge(*words[:2])
            draft.note_value(WEIGHT, words[2])
            continue
        if len(words) != 2 or not is_whole(words[1]) or words[0] in listed:
            raise LoadError(f"Line {line}: Expected a new area and its number of neighbours, as in GAL.")
        listed.add(words[0])
        node, degree = draft.node(words[0]), int(words[1])
        line, neighbours = next(lines, (line, [])) if degree else (line, [])
        if len(neighbours) != degree:
            raise LoadError(f"Line {line}: Expected {degree:,} neighbours. The GAL file may be cut off.")
        for other in neighbours:
            draft.join(node, draft.node(other))
    if len(draft.numbers) > count or (not draft.values.headings and len(listed) != count):
        raise LoadError(f"Line {line}: The file counts {count:,} areas, and has {len(listed or draft.numbers):,}.")
    draft.add_unnamed(count)
    draft.may_be_directed = True  # Nearest neighbours need not be mutual.
    draft.merge_directions()


def _recognises(source: Source) -> bool:
    """The lines can look like edges, so all of them must fit."""
    if not (header := _HEADER.match(source.text[:1000].lstrip().partition("\n")[0].strip()[:200])):
        return False
    if header[1] and source.suffix in FORMAT.suffixes:
        return True
    with contextlib.suppress(LoadError):
        read(source, draft := Draft(Source("", b"", limits=source.limits)))
        return draft.edge_count > 0
    return False


FORMAT = Format("GeoDa weights", (".gal", ".gwt"), _recognises, read)

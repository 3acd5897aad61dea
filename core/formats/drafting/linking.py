"""From a file's rows to its links: which rows are one link, which links are off, and which way each runs.

A link's id depends only on the rows and their names. States, directions, circuits and counts never change it.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...graphs.links import JOINER, TWIN_MARK, Links
from ...kernels.arrays import Ints, Mask, frozen, node_array
from .link_cells import UNUSED, Origins
from .marks import BACKWARD, BOTH_WAYS, FORWARD, Marks, turned
from .repeats import Groups


@dataclass(frozen=True)
class Rows:
    """The edges that are no loops. `places` are their rows in the draft, by which `marks` go.

    Rows with different `keys` are different links. `ways` is None unless directions are followed.
    """

    ends: Ints
    places: Ints
    marks: Marks
    rule: str
    groups: Groups
    keys: Ints | None = None
    ways: Ints | None = None


@dataclass(frozen=True)
class Linked:
    links: Links
    listed_count: int  # Of the links that the rows make, before any is left out or counted as several.
    counted_twins: int = 0
    summed_pairs: int = 0  # Of nodes that have several rows, of which one counts twins too.
    off: Counter[str] = field(default_factory=Counter)  # By what they are called.
    partly_off: int = 0
    left_out: tuple[tuple[str, str, str], ...] = ()
    origins: Origins | None = None  # By the rows that are no loops. If None, `plain_origins` gives them.


def link_rows(rows: Rows, node_ids: Sequence[str], gone: Mask, *, keep_off: bool) -> Linked:
    """`gone` are the nodes that are left out. The links keep the draft's node numbers."""
    marks, kept = rows.marks, rows.groups.kept(rows.rule)
    if not (marks.off or marks.counts or marks.circuits or gone.any()) and rows.ways is None:
        plain = _named(rows, np.flatnonzero(kept))
        return Linked(plain, len(plain))
    off = np.isin(rows.places, list(marks.off))
    link_of = _circuit_groups(rows).links(rows.rule, off)
    if not marks.names and kept.sum() == rows.groups.pair_count:
        rows = _low_end_first(rows)
    usable = np.ones_like(off) if keep_off else ~off
    # The row that stands for a link is the one that has an id already, unless it would lend a name that is off.
    order = np.lexsort((~kept, ~usable & np.isin(rows.places, list(marks.names)), link_of))
    chosen = np.sort(order[np.unique(link_of[order], return_index=True)[1]])

    def united(how: np.ufunc, values: Ints | Mask) -> Ints:
        result = np.zeros(len(chosen), dtype=np.int64)
        how.at(result, link_of, values.astype(np.int64))
        return result[link_of[chosen]]

    is_on, has_off_row = united(np.maximum, ~off) > 0, united(np.maximum, off) > 0
    high_first = rows.ends[:, 0] > rows.ends[:, 1]  # A link's rows need not list its ends in the same order.
    row_ways = BOTH_WAYS if rows.ways is None else turned(rows.ways, high_first)
    ways = united(np.bitwise_or, np.where(usable, row_ways, 0))
    is_usable, ways = ways > 0, turned(ways, high_first[chosen])
    counts: Ints = np.ones(len(off), dtype=np.int64)
    has_count = np.isin(rows.places, list(marks.counts))
    counts[has_count] = [marks.counts[place] for place in rows.places[has_count].tolist()]
    counts = united(np.maximum, np.where(usable, counts, 1))

    stays = is_usable & ~gone[rows.ends[chosen]].any(axis=1)
    pairs = rows.groups.pair_of[chosen]
    has_twin_row = np.bincount(pairs)[pairs] > 1

    # Spelling out an id is slow, so it is done only where the ends of the links that stay would not give it.
    is_special = has_twin_row | (counts > 1) | ~stays | (ways == BACKWARD)
    is_spelt = np.isin(rows.groups.pair_of, pairs[is_special]) | _may_share_an_id(rows, node_ids)
    listed = _named(rows, np.flatnonzero(kept & is_spelt))
    first_ids = dict(zip(np.flatnonzero(kept & is_spelt).tolist(), listed.ids(node_ids), strict=True))
    own = is_spelt[chosen]
    spelt = _with_twins(
        _named(rows, chosen[own]), [first_ids.get(row) for row in chosen[own].tolist()], counts[own], node_ids
    )
    left_out = dict(zip(first_ids.values(), listed.ends.tolist(), strict=True))
    left_out.update(zip(spelt.names, spelt.ends.tolist(), strict=True))
    staying = np.flatnonzero(np.repeat(stays[own], counts[own])).tolist()
    ids, labels = [spelt.names[link] for link in staying], [spelt.labels[link] for link in staying]
    for link_id in ids:
        del left_out[link_id]

    every = np.repeat(np.flatnonzero(stays), counts[stays])
    links, places = _pointed(rows.ends[chosen[every]], ways[every]), np.flatnonzero(own[every])
    if marks.names or Links(links.ends[places]).ids(node_ids) != tuple(ids):
        links = replace(links, names=_spread(ids, places, len(links)), labels=_spread(labels, places, len(links)))
    standing_for = np.empty(len(chosen), dtype=np.int64)
    standing_for[link_of[chosen]] = np.arange(len(chosen))
    owners = standing_for[link_of]
    return Linked(
        links,
        listed_count=len(chosen),
        counted_twins=int(counts.sum()) - len(chosen),
        summed_pairs=len(np.unique(pairs[has_twin_row & (counts > 1) & stays])),
        off=Counter(marks.off[place] for place in rows.places[chosen[~is_on]].tolist()),
        partly_off=int((is_on & has_off_row).sum()),
        left_out=tuple((link, node_ids[first], node_ids[second]) for link, (first, second) in left_out.items()),
        origins=Origins(np.where(usable & stays[owners], owners, UNUSED), counts[owners] if marks.counts else None),
    )


def plain_origins(rows: Rows) -> Origins:
    """Where every row is in use, and none has a count or a circuit. A link's key is the row that was kept for it."""
    keys, pair_of = np.arange(len(rows.ends)), rows.groups.pair_of
    repeated = np.flatnonzero(np.bincount(pair_of)[pair_of] > 1)
    groups = Groups(rows.ends[repeated], None if rows.keys is None else rows.keys[repeated])
    link_of, kept = groups.links(rows.rule, np.zeros(len(repeated), dtype=bool)), groups.kept(rows.rule)
    kept_rows = np.empty(int(kept.sum()), dtype=np.int64)
    kept_rows[link_of[kept]] = repeated[kept]
    keys[repeated] = kept_rows[link_of]
    return Origins(keys)


def _may_share_an_id(rows: Rows, node_ids: Sequence[str]) -> Mask:
    """With a row of another pair: by its name, or as a--b to c does with a to b--c."""
    if rows.marks.names:
        return np.ones(len(rows.ends), dtype=bool)
    is_odd = np.array([JOINER in f"-{node_id}-" or TWIN_MARK in node_id for node_id in node_ids], dtype=bool)
    return np.asarray(is_odd[rows.ends].any(axis=1))


def _low_end_first(rows: Rows) -> Rows:
    """Links without names or twins are the graph's edges, whose ids start with the node that came first."""
    ways = None if rows.ways is None else turned(rows.ways, rows.ends[:, 0] > rows.ends[:, 1])
    return replace(rows, ends=np.sort(rows.ends, axis=1), ways=ways)


def _circuit_groups(rows: Rows) -> Groups:
    if not rows.marks.circuits:
        return rows.groups
    numbers: dict[str, int] = {}
    circuits = [rows.marks.circuits.get(place, "") for place in rows.places.tolist()]
    keys = np.array([numbers.setdefault(circuit, len(numbers)) for circuit in circuits], dtype=np.int64)
    if rows.keys is not None:
        keys = np.unique(rows.keys * len(numbers) + keys, return_inverse=True)[1]
    return Groups(rows.ends, keys)


def _named(rows: Rows, chosen: Ints) -> Links:
    ends = frozen(node_array(rows.ends[chosen]))
    if not rows.marks.names:
        return Links(ends)
    named = [rows.marks.names.get(place, ("", "")) for place in rows.places[chosen].tolist()]
    uses = Counter(name for name, _ in named)
    labels = (_label(name, kind) if uses[name] == 1 else "" for name, kind in named)
    return Links(ends, tuple(name for name, _ in named), tuple(labels))


def _label(name: str, kind: str) -> str:
    if not kind and name.isdigit():
        kind = "Link"
    return name if not kind or name.lower().startswith(kind.lower()) else f"{kind} {name}"


def _with_twins(links: Links, ids: list[str | None], counts: Ints, node_ids: Sequence[str]) -> Links:
    """Each link as often as it counts, with its id as its name. One that has no id yet gets a free one."""
    taken = dict.fromkeys(filter(None, ids), 1)

    def free(stem: str) -> str:
        link_id = stem
        while link_id in taken:
            taken[stem] += 1
            link_id = f"{stem}{TWIN_MARK}{taken[stem]}"
        taken[link_id] = 1
        return link_id

    names, labels = [], []
    for link, (link_id, count) in enumerate(zip(ids, counts.tolist(), strict=True)):
        label = links.labels[link] if links.labels else ""
        names.append(link_id or free(_stem(links, link, node_ids)))
        labels.append(label)
        for twin in range(2, count + 1):
            names.append(free(_stem(links, link, node_ids)))
            labels.append(label and f"{label} {TWIN_MARK}{twin}")
    return Links(np.repeat(links.ends, counts, axis=0), tuple(names), tuple(labels))


def _stem(links: Links, link: int, node_ids: Sequence[str]) -> str:
    if links.labels and links.labels[link]:  # Its name is its own.
        return links.names[link]
    return JOINER.join(node_ids[end] for end in links.ends[link].tolist())


def _pointed(ends: Ints, ways: Ints) -> Links:
    ends = np.where((ways == BACKWARD)[:, None], ends[:, ::-1], ends)
    one_way = np.isin(ways, (FORWARD, BACKWARD))
    return Links(frozen(node_array(ends)), one_way=frozen(one_way) if one_way.any() else None)


def _spread(texts: list[str], places: Ints, count: int) -> tuple[str, ...]:
    """Blank in the other places."""
    spread = [""] * count
    for place, text in zip(places.tolist(), texts, strict=True):
        spread[place] = text
    return tuple(spread)

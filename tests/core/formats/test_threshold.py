"""Correlations, two-mode matrices and walks: links that a rule makes from values or places."""

import itertools

import numpy as np
import pandas as pd
import pytest

from weaklink.core import LoadError, load

NAMES = list("abcdefgh")


def pairs_of(network):
    return {frozenset(network.ids_at(edge)) for edge in network.graph.edges}


def correlations(seed):
    values = np.corrcoef(np.random.default_rng(seed).normal(size=(len(NAMES), 6))).round(6)
    return pd.DataFrame((values + values.T) / 2, index=NAMES, columns=NAMES)


def as_long_table(frame):
    rows = (f"{a},{b},{frame.at[a, b]}\n" for a, b in itertools.combinations(NAMES, 2))
    return ("from,to,r\n" + "".join(rows)).encode()


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("written", [lambda frame: frame, lambda frame: frame.to_csv().encode(), as_long_table])
def test_a_threshold_keeps_the_strong_pairs(seed, written):
    frame = correlations(seed)
    values = {frozenset(pair): frame.at[pair] for pair in itertools.combinations(NAMES, 2)}
    expected = {
        0.3: {pair for pair, value in values.items() if value >= 0.3},
        "abs:0.3": {pair for pair, value in values.items() if abs(value) >= 0.3},
        "25%": set(sorted(values, key=values.get)[-7:]),
    }
    for threshold, pairs in expected.items():
        network = load(written(frame), threshold=threshold)
        assert (pairs_of(network), network.node_count) == (pairs, len(NAMES))
        assert any("is at least" in each.clause for each in network.assumptions)


def test_a_network_of_nearly_all_pairs_offers_a_threshold():
    network = load(correlations(0).to_csv().encode())
    assert "--threshold" in " ".join(network.notes)
    assert {"threshold": "10%"} in [each.choices for each in network.alternatives]


@pytest.mark.parametrize(
    ("text", "threshold", "cause"),
    [
        ("from,to,r\na,b,1\nb,c,2\n", "strong", "such as 0.3"),
        ("from,to,r\na,b,1\nb,c,2\n", "120%", "such as 0.3"),
        ("from,to\na,b\nb,c\n", "1", "no values"),
        ("from,to,r,p\na,b,1,3\nb,c,2,4\n", "1", "which link column"),
        ("from,to,r\na,b,high\nb,c,2\n", "1", "needs numbers"),
    ],
)
def test_a_threshold_that_cannot_apply_is_refused(text, threshold, cause):
    with pytest.raises(LoadError, match=cause):
        load(text.encode(), threshold=threshold)


@pytest.mark.parametrize("seed", range(5))
def test_a_two_mode_matrix_links_rows_to_columns(seed):
    visits = np.random.default_rng(seed).integers(-4, 6, size=(4, 4 + seed % 2)).clip(0)
    frame = pd.DataFrame(
        visits, index=["rose", "sage", "thyme", "vetch"], columns=["ant", "bee", "fly", "moth", "wasp"][: len(visits.T)]
    )
    expected = {frozenset((frame.index[row], frame.columns[place])) for row, place in np.argwhere(visits)}
    for source in (frame, frame.to_csv().encode(), frame.to_csv(sep="\t", index_label=False).encode()):
        network = load(source)
        assert (pairs_of(network), network.node_count) == (expected, sum(visits.shape))


def test_a_bare_square_matrix_is_two_mode_only_when_chosen():
    text = b"0,1,1\n1,0,0\n1,0,0\n"
    assert (load(text).node_count, load(text, format="two-mode").node_count) == (3, 6)


def metres_between(first, second):
    (x1, y1), (x2, y2) = np.radians([first, second])
    half = np.sin((y2 - y1) / 2) ** 2 + np.cos(y1) * np.cos(y2) * np.sin((x2 - x1) / 2) ** 2
    return 2 * 6_371_000 * np.arcsin(np.sqrt(half))


@pytest.mark.parametrize("centre", [(8, 50), (180, -17)])
def test_walks_join_the_nodes_within_a_distance(centre):
    places = np.random.default_rng(1).normal(centre, 0.003, size=(len(NAMES), 2))
    places[:, 0] = (places[:, 0] + 180) % 360 - 180
    nodes = pd.DataFrame({"id": NAMES, "longitude": places[:, 0], "latitude": places[:, 1]})
    near = {
        frozenset((NAMES[a], NAMES[b]))
        for a, b in itertools.combinations(range(len(NAMES)), 2)
        if metres_between(places[a], places[b]) <= 300
    }
    network = load(b"from,to\na,b\nb,c\n", nodes=nodes, walk=300)
    assert near
    assert pairs_of(network) == near | {frozenset("ab"), frozenset("bc")}
    assert network.link_count == network.edge_count


def test_walks_need_places_on_the_globe():
    with pytest.raises(LoadError, match="longitude and latitude"):
        load(b"from,to\na,b\nb,c\n", walk=300)

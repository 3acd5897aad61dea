"""The sample files, as they are and as people save them again."""

import bz2
import contextlib
import csv
import gzip
import io
import random
import re
import zipfile
from pathlib import Path

import pytest

from tests.seeds import seeds
from weaklink.core import LoadError, load
from weaklink.core.formats import read_network
from weaklink.core.formats.source import Source

MADE = Path(__file__).parents[2] / "files" / "made"
ROWS = list(
    csv.DictReader(io.StringIO((MADE / "expected.tsv").read_text("utf-8")), delimiter="\t", quoting=csv.QUOTE_NONE)
)
EXPECTED = {
    row["file"]: tuple(int(row[key]) for key in ("nodes", "edges", "largest_component"))
    for row in ROWS
    if row["nodes"] != "refuse"
}
TEXTS = [name for name in EXPECTED if not name.endswith(".xlsx")]


def counts(name, data):
    network = read_network(Source(name, data))
    return network.node_count, network.edge_count, network.graph.components()[1].max()


def zipped(**members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


@pytest.mark.parametrize("name", EXPECTED)
def test_each_sample_plain_and_packed(name):
    data = (MADE / name).read_bytes()
    assert counts(name, data) == EXPECTED[name]
    assert counts(f"{name}.gz", gzip.compress(data)) == counts(f"{name}.bz2", bz2.compress(data)) == EXPECTED[name]
    assert (
        counts("download.zip", zipped(**{f"data/{name}": data, "README.txt": "x", "__MACOSX/._x": "x"}))
        == EXPECTED[name]
    )


@pytest.mark.parametrize("name", [name for name in EXPECTED if not name.endswith(".sif")])
def test_the_content_tells_the_format(name):
    assert counts("download.txt", (MADE / name).read_bytes()) == EXPECTED[name]


@pytest.mark.parametrize("name", TEXTS)
def test_encodings_and_line_ends(name):
    text = Source(name, (MADE / name).read_bytes()).text
    labels = load(MADE / name).labels
    for encoding, line_end in [
        ("utf-8-sig", "\r\n"),
        ("utf-16", "\r"),
        ("utf-16-le", "\n"),
        ("utf-32", "\n"),
        ("cp1252", "\r\n"),
    ]:
        with contextlib.suppress(UnicodeEncodeError):
            data = text.replace("\n", line_end).encode(encoding)
            assert counts(name, data) == EXPECTED[name]
            assert read_network(Source(name, data)).labels == labels


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("refuse_empty.csv", "empty"),
        ("refuse_truncated.graphml", "Line 8: The XML is cut off"),
        ("refuse_matrix_not_square.csv", r"not square \(4 rows, 6 columns\)"),
        ("refuse_no_endpoint_columns.csv", "'asset', 'installed', 'height_m', 'owner'"),
        ("refuse_web_page.inp", "web page"),
    ],
)
def test_refusals_name_the_cause(name, cause):
    with pytest.raises(LoadError, match=cause):
        load(MADE / name)


def test_names_and_coordinates_are_kept():
    assert {"007", "07", "7", "9007199254740993"} <= set(load(MADE / "labels_007_vs_7.csv").ids)
    assert {"102", "007", "7", "NA", "=1+1"} <= set(load(MADE / "xlsx_mixed_cell_types.xlsx").ids)
    assert load(MADE / "graphml_yed_group.graphml").labels == ("Intake", "Works", "Valve", "Valve", "Spare", "Outfall")
    assert load(MADE / "xlsx_edges_on_second_sheet.xlsx").labels[:2] == ("Harl", "Imber")
    streets = load(MADE / "graphml_osmnx_style.graphml")
    assert (streets.geographic, streets.positions[3].tolist()) == (True, [1.003, 2.003])
    assert load(MADE / "cytoscape_desktop.cyjs").positions[2].tolist() == [9, -9]


def test_the_notes_say_what_was_done():
    notes = " ".join(load(MADE / "gephi_edge_table.csv").notes)
    for said in (
        "text table",
        "'Source' and 'Target'",
        "1 self-loop",
        "1 repeated edge",
        "link columns 'id' and 'weight'",
        "either direction",
    ):
        assert said in notes


@pytest.mark.parametrize(
    "name", [name for name in TEXTS if re.search(r"\.(gml|graphml|gexf|json|cyjs|dot|mtx)$", name)]
)
def test_a_cut_off_structured_file_is_always_refused(name):
    data = (MADE / name).read_bytes().rstrip()
    for length in range(0, len(data) - 1, 3):
        with pytest.raises(LoadError):
            counts(name, data[:length])


@pytest.mark.parametrize("name", [row["file"] for row in ROWS])
@pytest.mark.slow
@pytest.mark.parametrize("seed", seeds(3, quick=1))
def test_damage_only_ever_raises_the_loaders_error(seed, name):
    rng = random.Random(f"{name} {seed}")
    original = (MADE / name).read_bytes()
    splinters = [
        b"",
        b"\n",
        b'"',
        b",",
        b" ",
        b"\t",
        b"[",
        b"]",
        b"{",
        b"<",
        b"*",
        b"#",
        b"-1",
        b"1e999",
        b"null",
        b"\xff",
        b"9" * 30,
    ]
    outcomes = 0
    for attempt in range(15 if name.endswith("xlsx") else 85):
        data = bytearray(gzip.compress(original, mtime=0) if attempt % 25 == 0 else original)
        for _ in range(rng.randint(1, 4)):
            start = rng.randrange(len(data) + 1)
            data[start : start + rng.choice([0, 1, 1, 5, 40, 10_000])] = rng.choice(splinters)
        try:
            outcomes += counts(name, bytes(data))[0] > 0
        except LoadError as error:
            outcomes += str(error).startswith(f"{name}: ")
    assert outcomes == attempt + 1

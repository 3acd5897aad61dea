"""The files in tests/files/meanings, whose counts, numbers, names or columns are easy to misread."""

import csv
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

from tests.dashboard.test_cli import run

FOLDER = Path(__file__).parents[1] / "files" / "meanings"


def rows_of(name):
    with (FOLDER / name).open(encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


def is_refused_clearly(result, row):
    return result.exit_code == 2 and row["or_refusal_naming"] and re.search(row["or_refusal_naming"], result.output)


@pytest.mark.parametrize("row", rows_of("expected.tsv"), ids=lambda row: row["file"])
def test_counts(row):
    if row["file"] in ("lines.gpkg", "shapefile.zip"):
        pytest.importorskip("pyogrio")
    result = run("info", FOLDER / row["file"], "--format", "json")
    if not is_refused_clearly(result, row):
        facts = json.loads(result.stdout)
        assert all(facts[key] == int(row[key]) for key in ("nodes", "edges", "largest_component"))


@pytest.mark.parametrize("row", rows_of("commands.tsv"), ids=lambda row: row["meaning"])
def test_commands(row, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(FOLDER, tmp_path / "files"))
    results = [run(*shlex.split(command)) for command in row["command"].split(" && ")]
    said = " ".join(results[-1].output.split())
    assert not any(result.exit_code for result in results), said
    assert re.search(row["must_say"], said)
    assert not (row["must_not_say"] and re.search(row["must_not_say"], said))

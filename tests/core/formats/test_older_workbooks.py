"""Workbooks as .xls and .ods."""

import pytest

from tests.core.formats.test_maps import MEANINGS, assumed, zipped
from weaklink.core import LoadError, load

XLS = (MEANINGS / "old_excel.xls").read_bytes()


def cell(value):
    if isinstance(value, str):
        return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
    return f'<table:table-cell office:value-type="float" office:value="{value}"/>'


def sheet(name, rows, style="shown", more=""):
    filled = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    return f'<table:table table:name="{name}" table:style-name="{style}">{filled}{more}</table:table>'


def ods(*sheets, styles="", kind="spreadsheet"):
    hidden = '<style:style style:name="hidden"><style:table-properties table:display="false"/></style:style>'
    content = f"<office:document-content>{hidden}{styles}{''.join(sheets)}</office:document-content>"
    mimetype = f"application/vnd.oasis.opendocument.{kind}"
    return zipped({"mimetype": mimetype, "META-INF/manifest.xml": "<manifest:manifest/>", "content.xml": content})


def test_an_xls_opens():
    network = load(XLS)
    assert (network.node_count, network.edge_count, network.ids[0]) == (5, 5, "Ash")


def test_an_ods_keeps_text_and_numbers_and_passes_over_hidden_sheets():
    links = sheet("Links", [("from", "to", "km"), ("007", 7, 2.125), (7, "Ürs", "2,5")])
    data = ods(sheet("Old", [("from", "to"), ("a", "b")], "hidden"), links)
    network = load(data)
    assert network.ids == ("007", "7", "Ürs")
    assert [float(km.replace(",", ".")) for km in network.link_attributes["km"]] == [2.125, 2.5]
    assert load(data, sheet="Old").ids == ("a", "b")


def test_padded_numbers_get_a_note():
    data = ods(sheet("Links", [("from", "to"), (7, 8)]), styles='<number:number number:min-integer-digits="3"/>')
    assert any("007" in note for note in load(data).notes)
    assert not any("007" in note for note in load(XLS).notes)


def test_an_error_that_is_read_as_blank_is_among_the_assumptions():
    error = '<table:table-cell office:value-type="string" office:string-value="" calcext:value-type="error"/>'
    row = f"<table:table-row>{cell('b')}{cell('c')}{error}</table:table-row>"
    assert "error" in assumed(load(ods(sheet("Links", [("from", "to", "in_service"), ("a", "b", 1)], more=row))))
    assert "error" not in assumed(load(XLS))


def test_a_sheet_of_endless_cells_is_refused():
    row = cell(1).replace("/>", ' table:number-columns-repeated="16000"/>')
    endless = f'<table:table-row table:number-rows-repeated="1000000">{row}</table:table-row>'
    with pytest.raises(LoadError, match=r"memory|limit|damaged"):
        load(ods(sheet("Links", [], more=endless)))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (XLS[:-1200] + XLS[-600:], "damaged"),
        (XLS[:8] + bytes(600), "password, or is no workbook"),
        (ods(kind="text"), "not a spreadsheet"),
        (ods(styles="<!DOCTYPE a>"), "DTD"),
    ],
    ids=["damaged", "other", "text", "DTD"],
)
def test_what_is_no_sound_workbook_is_refused(data, cause):
    with pytest.raises(LoadError, match=cause):
        load(data)

"""Formulas, times and merged cells, in each kind of workbook."""

import re
import zipfile
from datetime import timedelta

import pytest
from openpyxl import Workbook

from core.errors import InputError
from core.formats.reading import ReadOptions, read_instance
from tests.support.files import INPUTS

NAMES = ["Yard", "Mill", "Forge", "Quay"]
MATRIX = [[0, 22, 22, 37], [25, 0, 13, 20], [77, 15, 0, 68], [39, 21, 1510, 0]]


def costs(path, **options):
    return read_instance(path, ReadOptions(**options)).instance.distances.matrix().tolist()


def table(cell):
    return [["", *NAMES], *([n, *map(cell, row)] for n, row in zip(NAMES, MATRIX, strict=True))]


def xlsx(folder, rows, merges=(), result=None, stale=True):
    """`result` gives what is stored for a formula."""
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for area in merges:
        book.active.merge_cells(area)
    book.calculation.fullCalcOnLoad = stale
    book.save(folder / "draft.xlsx")
    with zipfile.ZipFile(folder / "draft.xlsx") as old, zipfile.ZipFile(folder / "a", "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            if result:
                formula = r"(<f>([^<]*)</f>)<v ?(/>|></v>)"
                text = re.sub(formula, lambda f: f"{f[1]}<v>{result(f[2])}</v>", text)
            new.writestr(name, text)
    return folder / "a"


def ods(folder, rows):
    """Cells are text, or their attributes."""
    spaces = " ".join(
        f'xmlns:{part[0]}="urn:oasis:names:tc:opendocument:xmlns:{part}:1.0"'
        for part in ("office", "table")
    )

    def cell(given):
        if "=" in given:
            return f"<t:table-cell {given}/>"
        return f"<t:table-cell><p>{given}</p></t:table-cell>"

    blanks = '<t:table-cell t:number-columns-repeated="16000"/>'
    body = "".join(f"<t:table-row>{''.join(map(cell, row))}{blanks}</t:table-row>" for row in rows)
    body += f'<t:table-row t:number-rows-repeated="1048000">{blanks}</t:table-row>'
    sheet = f'<o:spreadsheet><t:table t:name="S">{body}</t:table></o:spreadsheet>'
    with zipfile.ZipFile(folder / "a.ods", "w") as archive:
        archive.writestr("content.xml", f"<o:document {spaces}>{sheet}</o:document>")
    return folder / "a.ods"


@pytest.mark.parametrize("stale", [True, False])
def test_zeros_stored_for_formulas_are_no_results(tmp_path, stale):
    path = xlsx(tmp_path, table(lambda cost: f"={cost}*1"), result=lambda _: 0, stale=stale)
    with pytest.raises(InputError, match="Row 2, column B holds a formula that was never computed"):
        read_instance(path)


def test_a_computed_zero_is_a_result(tmp_path):
    assert costs(xlsx(tmp_path, table(lambda c: f"={c}*1"), result=lambda f: f[:-2])) == MATRIX


def test_formulas_matter_only_in_the_columns_that_are_used(tmp_path):
    rows = [["name", "x", "y", "price"], ["A", 0, 0, "=2*3"], ["B", 3, 4, "=2*4"]]
    reading = read_instance(xlsx(tmp_path, rows, result=lambda _: 0, stale=True))
    assert reading.instance.distances.matrix().tolist() == [[0, 5], [5, 0]]
    assert any("never computed" in warning for warning in reading.warnings)
    for row in rows[1:]:
        row[1], row[3] = row[3], row[1]
    with pytest.raises(InputError, match="never computed"):
        read_instance(xlsx(tmp_path, rows, result=lambda _: 0, stale=True))


def test_totals_need_not_be_computed(tmp_path):
    rows = [["name", "x", "y"], ["A", 0, 0], ["B", 3, 4], ["Total", "=SUM(B2:B3)", "=SUM(C2:C3)"]]
    assert costs(xlsx(tmp_path, rows, result=lambda _: 0)) == [[0, 5], [5, 0]]


def test_a_merged_value_holds_for_each_cell_and_a_title_stays_one(tmp_path):
    rows = [["Distances"], *table(int)]
    assert costs(xlsx(tmp_path, rows, ["A1:E1", "C3:D3"])) == MATRIX
    roads = [["from", "to", "km"], ["A", "B", 1], [None, "C", 2], ["B", "C", 3]]
    assert costs(xlsx(tmp_path, roads, ["A2:A3"])) == [[0, 1, 2], [1, 0, 3], [2, 3, 0]]


def test_time_cells_are_minutes(tmp_path):
    assert costs(xlsx(tmp_path, table(lambda cost: timedelta(minutes=cost)))) == MATRIX
    spans = table(lambda cost: f'o:time-value="PT{cost // 60}H{cost % 60}M00S"')
    assert costs(ods(tmp_path, spans)) == MATRIX
    assert costs(INPUTS / "three_sheets.xls", sheet="Times") == MATRIX


def test_an_old_workbook_has_merges_and_formulas_too():
    assert costs(INPUTS / "three_sheets.xls", sheet="Merged") == MATRIX
    with pytest.raises(InputError, match="Row 3, column B holds a formula"):
        costs(INPUTS / "three_sheets.xls", sheet="Formulas")


def test_opendocument_repeats_and_spans_cells(tmp_path):
    rows = table(lambda cost: f'o:value="{cost}"')
    rows[1][2:4] = ['o:value="22" t:number-columns-spanned="2"', ""]
    assert costs(ods(tmp_path, rows)) == MATRIX
    rows[1][2:4] = ['o:value="22" t:number-columns-repeated="2"']
    assert costs(ods(tmp_path, rows)) == MATRIX


@pytest.mark.parametrize("stored", ["", 'o:value="0"'])
def test_opendocument_formulas_need_results(tmp_path, stored):
    with pytest.raises(InputError, match="holds a formula"):
        costs(ods(tmp_path, table(lambda cost: f't:formula="of:={cost}" {stored}')))


def test_text_that_is_called_xls_is_still_text(tmp_path):
    (tmp_path / "a.xls").write_text("name\tx\ty\nA\t0\t0\nB\t3\t4\n")
    assert costs(tmp_path / "a.xls") == [[0, 5], [5, 0]]

import csv

import openpyxl
import pytest

from core.errors import InputError
from core.experiments.export import export
from core.experiments.table import Row

CONTRACT = (
    "instance,cities,objective,salesmen,open,method,seed,status,value,bound,reference,seconds,"
)
ROWS = [
    Row("=1+1", 5, "total", 2, 0, "auto", seed, "optimal", -7.0 - seed, ending="finished")
    for seed in (0, 1)
]


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_csv_has_the_promised_columns_and_no_formula(tmp_path):
    table, statistics = export(tmp_path / "table.csv", ROWS)
    assert table.read_text(encoding="utf-8").startswith(f"\ufeff{CONTRACT}seconds_to_best,")
    first = read(table)[0]
    assert (first["instance"], first["value"], first["bound"]) == ("'=1+1", "-7", "")
    assert [line["mean"] for line in read(statistics) if line["measure"] == "value"] == ["-7.5"]


def test_a_workbook_keeps_names_as_text_and_figures_as_numbers(tmp_path):
    export(tmp_path / "table.xlsx", [*ROWS, ROWS[0]._replace(instance="007\x07")])
    book = openpyxl.load_workbook(tmp_path / "table.xlsx")
    runs = book["Runs"]
    assert book.sheetnames == ["Runs", "Statistics"]
    assert (runs["A2"].value, runs["A2"].data_type, runs["I2"].value) == ("=1+1", "s", -7)
    assert runs["A4"].value.startswith("007")


def test_a_failed_write_leaves_the_old_table(tmp_path, monkeypatch):
    def fill_the_disk(file, rows):
        file.write(b"half a")
        raise OSError(28, "No space left on device")

    (path,) = export(tmp_path / "table.csv", ROWS[:1])
    monkeypatch.setattr("core.formats.tables.export.write_rows", fill_the_disk)
    with pytest.raises(InputError, match="No space left"):
        export(path, ROWS)
    assert (len(read(path)), list(tmp_path.iterdir())) == (1, [path])

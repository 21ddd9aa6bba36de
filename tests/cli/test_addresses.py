"""Tables of addresses through the commands and from Python."""

import pytest

import toursmith as ts
from cli import app
from tests.support.alderford import MAP, spot
from tests.support.streets import needs_osrm

HEAD = "name,street,house number,town\nBakery,Market St,14,Alderford\n"


@pytest.fixture
def convert(capsys, tmp_path):
    def convert(rows, *more):
        (table := tmp_path / "stops.csv").write_text(HEAD + rows, "utf-8")
        words = ["convert", table, tmp_path / "day.toursmith", *more]
        return app.run([*map(str, words)], open_window=None), capsys.readouterr().err

    return convert


def test_without_a_map_the_refusal_names_the_cure(convert):
    status, said = convert("Inn,Ferry Road,3,Alderford")
    assert status != 0
    assert "OpenStreetMap extract" in said and "(--roads MAP)" in said


def test_what_cannot_be_placed_is_refused_by_row(convert, tmp_path):
    status, said = convert("Hall,Church Lane,7,\nPort,Dock Road,1,Hull", "--roads", MAP)
    assert status != 0 and not (tmp_path / "day.toursmith").exists()
    _, question, lost, _ = said.splitlines()
    assert "Row 3" in question and "Highfold" in question and "Nether Combe" in question
    assert "Row 4" in lost and "no such street" in lost


@needs_osrm
def test_doubtful_rows_are_warned_of_and_keep_their_grades(convert, tmp_path):
    status, said = convert("Hut,Drovers Road,3,\nHall,Tithe Barn,1,Highfold", "--roads", MAP)
    assert status == 0
    assert "3 cities by" in said and "great circles" not in said
    assert "Row 2" not in said and "Row 3" in said and "Row 4" in said
    instance = ts.read_problem(tmp_path / "day.toursmith").instance
    grades = [note.split()[0] for note in instance.notes["address match"]]
    assert grades == ["house:", "street?", "town?"]
    assert instance.positions[2] == pytest.approx(spot(-1900, 1450), abs=5e-4)

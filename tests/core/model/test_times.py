import pytest

from core.errors import InputError
from core.model.times import parse_time, parse_window

MINUTES = {
    **dict.fromkeys(["8:30", "08:30:00", "8.30 am", "8:30 A.M.", "8h30", "8.30 Uhr", "8,5 h"], 510),
    **dict.fromkeys(["1 h 5 min", "1h05", "65 min", "1:05 h", "1 Std. 5 Min.", "3900 s"], 65),
    **{"25:30": 1530, "12 am": 0, "12:15 pm": 735, "5pm": 1020, "noon": 720, "14 Uhr": 840},
    **{"1.1 h": 66, "1.25 h": 75, "0:00:30": 0.5, "1 day 2 h": 1560},
}


@pytest.mark.parametrize(("text", "minutes"), MINUTES.items())
def test_a_time_with_a_unit_becomes_minutes(text, minutes):
    assert parse_time(text) == (minutes, True)


@pytest.mark.parametrize(("text", "value"), {"90": 90, "8.30": 8.3, "1,5": 1.5, "-2": -2}.items())
def test_a_plain_number_stays_as_it_is(text, value):
    assert parse_time(text) == (value, False)


@pytest.mark.parametrize("text", ["", "soon", "8:75", "14 am", "5 kg", "nan", "1e999", "1,500"])
def test_what_is_no_time_is_refused(text):
    with pytest.raises(InputError, match="is not a time"):
        parse_time(text)


WINDOWS = {
    **dict.fromkeys(["08:00 - 12:00", "8-12 Uhr", "8h–12h", "von 8 bis 12 Uhr"], (480, 720)),
    **dict.fromkeys(["de 8h à 12h", "8:00-12", "8.00-12.00 Uhr", "8:00 12:00"], (480, 720)),
    **dict.fromkeys(["9am to 5pm", "9-5pm", "between 9 a.m. and 5 p.m."], (540, 1020)),
    **dict.fromkeys(["from 14:00", "14:00-", "ab 14 Uhr", "après 14h"], (840, None)),
    **dict.fromkeys(["before noon", "-12:00", "bis 12 Uhr", "<12:00"], (None, 720)),
    **{"1-3pm": (780, 900), "12-2pm": (720, 840), "22:00-25:30": (1320, 1530)},
    "30-90 min": (30, 90),
}


@pytest.mark.parametrize(("text", "sides"), WINDOWS.items())
def test_a_window_of_clock_times(text, sides):
    assert parse_window(text) == (*sides, True)


def test_a_window_of_plain_numbers_has_no_unit():
    assert parse_window("8-12") == parse_window("[8, 12]") == (8, 12, False)
    assert parse_window("any time") == (None, None, False)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("14:00-9:00", "ends before it begins"),
        ("8-12, 14-18", "not one window"),
        *((text, "not a window") for text in ("8:30", "8,5", "mornings", "8 to late")),
    ],
)
def test_a_bad_window_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_window(text)

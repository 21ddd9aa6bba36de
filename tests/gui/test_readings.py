"""Cancelling a long reading, and the preview of a map's file that has rules."""

import time

from gui import files
from tests.support.window import accept

PLACEMARK = (
    "<Placemark><name>{0}</name><description>demand: {1}</description>"
    "<Point><coordinates>8.{2},50</coordinates></Point></Placemark>"
)


def kml(*demands):
    marks = (PLACEMARK.format(f"Stop {at}", demand, at) for at, demand in enumerate(demands))
    return f"<kml>{''.join(marks)}</kml>"


def test_cancel_ends_a_reading_and_keeps_the_open_problem(user, monkeypatch, tmp_path):
    def endless(path, options, progress):
        while True:
            progress(0.5)
            time.sleep(0.01)

    user.paste("name,x,y\nA,0,0\nB,3,4", accept)
    before, cancel = user.problem, user.window.notices.cancel
    monkeypatch.setattr(files, "read_instance", endless)
    user.window.files.open(tmp_path / "long.csv")
    user.wait(cancel.isVisible)
    cancel.click()
    user.settle()
    assert user.problem is before
    assert user.notice.startswith("Cancelled") and not cancel.isVisible()


def test_a_maps_rules_are_confirmed_before_they_count(user):
    def look(dialog):
        assert dialog.rules.isVisible() and not dialog.form.picks["separator"].isVisible()
        accept(dialog)

    user.paste(kml(0, 3, 4), look)
    assert user.problem.demands.tolist() == [0, 3, 4]


def test_a_map_with_a_bad_rule_opens_without_its_rules(user):
    def switch_off(dialog):
        assert "cannot be a demand" in dialog.summary.text()
        dialog.rules.switch.click()
        user.wait(dialog.open_button.isEnabled)
        accept(dialog)

    user.paste(kml(0, -3, 4), switch_off)
    assert user.problem.stop_data is None
    assert user.problem.instance.notes == {"demand": ("0", "-3", "4")}

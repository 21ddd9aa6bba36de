import csv
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QTextDocumentFragment

from core.model.result import Moment
from gui.dialogs.large_plot import LargePlot
from gui.plots.curves import Curve, value_range
from tests.support.problems import matrix_problem
from tests.support.window import file_named, point_at, text_of

PROBLEM = matrix_problem([[0, 1], [1, 0]])
# Gaps of 100 %, 10 %, 1 % and none.
HISTORY = [
    Moment(*now)
    for now in ((1, 200, None), (2, 200, 100), (3, 110, 100), (4, 101, 100), (5, 100, 100))
]


def curve(history=HISTORY, title="=<b>Run"):
    return Curve(title, history, 6, 0, PROBLEM)


@pytest.fixture
def live(user):
    user.load(PROBLEM.instance)
    user.wait(lambda: not user.workspace.live._redraw.isActive())
    user.workspace.live.plot.set_curves([curve()], "Town")
    return user.workspace.live


def test_a_poor_first_incumbent_does_not_flatten_the_plot():
    history = [Moment(t, value, 990) for t, value in enumerate((50_000, 1040, 1010, 1000))]
    low, high = value_range([curve(history)])
    assert low < 990 < 1040 < high < 1100


def test_one_runs_weak_bound_does_not_flatten_the_others():
    proved = [Moment(0, 1040, 960), Moment(1, 1000, 1000)]
    low, high = value_range([curve(proved), curve([Moment(0, 1200, 600)])])
    assert 850 < low < 960 < 1200 < high < 1300


def test_the_plot_does_not_zoom_in_on_rounding_noise():
    history = [Moment(0, None, 100 - 1e-9), Moment(1, 100, 100)]
    assert value_range([curve(history)]) == pytest.approx((99, 101))


@pytest.mark.parametrize(
    ("seconds", "read"), [(0.5, "– – –"), (1.5, "200 – –"), (3.5, "110 100 10.0 %")]
)
def test_the_pointer_reads_out_its_moment(live, seconds, read):
    point_at(live.plot, seconds, 105)
    assert text_of(live.plot.readout).endswith(f"=<b>Run {read}")
    assert live.plot.rect().contains(live.plot.readout.geometry())


def test_the_figures_of_the_readout_stand_apart(live):
    point_at(live.plot, 4.5, 105)
    cells = QTextDocumentFragment.fromHtml(live.plot.readout.text()).toPlainText().splitlines()
    assert {"    101", "    100"} <= set(cells)


def test_the_gap_is_plotted_by_its_logarithm_and_a_proof_below_all(live):
    live.plot_tools.log_gap.trigger()
    *decades, proof = live.plot._lines[0].best.getData()[1][::2]
    assert decades == pytest.approx([2, 1, 0])
    assert live.plot.box.viewRange()[1][0] < proof < 0
    ((_, ticks),) = live.plot.y_axis.tickValues(*live.plot.box.viewRange()[1], 600)
    assert proof < min(ticks) < 0


def test_a_run_without_a_bound_says_why_it_has_no_gap_and_exports_no_blank(user, live):
    live.plot_tools.log_gap.trigger()
    live.plot.set_curves([curve(HISTORY[:1])])
    assert "both routes and a bound" in live.plot.blank.text()
    assert live.plot.blank.isVisible()
    live.plot_tools.export()
    assert user.notice.startswith("Nothing to export. There is no gap")


def test_the_large_plot_follows_the_small_one_with_its_legend_off_the_curves(user, live):
    user.do("enlarge-plot")
    large = user.window.findChild(LargePlot)
    live.plot.set_curves([curve(title=f"A run with a long name, number {k}") for k in range(9)])
    large.tools.log_time.trigger()
    user.settle()
    assert (len(large.plot.curves), live.plot_tools.log_time.isChecked()) == (9, True)
    for plot in (live.plot, large.plot):
        assert "number 8" in text_of(plot.legend)
        assert plot.legend.height() >= plot.legend.heightForWidth(plot.width())
        assert plot.legend.geometry().bottom() < plot.view.geometry().top()


def test_the_data_and_a_captioned_picture_are_exported(user, live, tmp_path):
    for name in ("plot.csv", "plot.svg"):
        user.expect(file_named(tmp_path / name))
        live.plot_tools.exporting.trigger()
        user.settle()
    with (tmp_path / "plot.csv").open(encoding="utf-8-sig") as file:
        lines = list(csv.reader(file))
    assert lines[:2] == [
        ["run", "seconds", "best", "bound", "gap_percent"],
        ["'=<b>Run", "1", "200", "", ""],
    ]
    assert [line[-1] for line in lines[2:]] == ["100", "10", "1", "0"]
    texts = " ".join(ElementTree.parse(tmp_path / "plot.svg").getroot().itertext())
    for text in ("Best and bound over time – Town", "Time", "Total length", "=<b>Run"):
        assert text in texts

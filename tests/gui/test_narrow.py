from gui.narrow import Shelf
from gui.widgets import column, holding, label


def test_a_shelf_shows_its_first_widgets_whole_and_the_others_once_they_fit(qtbot):
    figures = [label("1,234.5 km", wrap=False) for _ in range(4)]
    qtbot.addWidget(panel := holding(column(shelf := Shelf(*figures))))
    panel.show()
    shelf.put(figures[1:])
    one = figures[0].sizeHint().width()
    for width, shown in ((3 * one, [False, True, True, False]), (9 * one, [False, *[True] * 3])):
        panel.resize(width, 40)
        qtbot.waitUntil(lambda shown=shown: [each.isVisible() for each in figures] == shown)
        assert all(each.width() >= one for each in figures if each.isVisible())

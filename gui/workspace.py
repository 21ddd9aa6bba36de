"""The window's body while a problem is open: settings, tabs and results, side by side."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabBar

from gui.dialogs.questions import ask_name
from gui.dialogs.run_name import offer_renaming
from gui.map.canvas import Canvas
from gui.map.tab import MapTab
from gui.model import edits
from gui.panels.live import LivePanel
from gui.panels.results import ResultsPanel
from gui.panels.settings import SettingsPanel
from gui.session import Session
from gui.steps.tab import StepsTab
from gui.tables.chosen_row import ChosenRow
from gui.tables.cities import CitiesTab
from gui.tables.distances import DistancesTab
from gui.tables.fleet import FleetTab
from gui.tables.grid import CityGrid, Grid
from gui.timeline.chart import Chart
from gui.timeline.tab import TimelineTab
from gui.widgets import column, holding

TABS = ("Map", "Distances", "Cities", "Fleet", "Steps", "Timeline")
MAP, DISTANCES, CITIES, FLEET, STEPS, TIMELINE = range(len(TABS))
_LEAST_MIDDLE = 420  # pixels
_LOW = 480  # pixels; below this height, the plot gives way to the map, and the map to the steps


class Workspace(QSplitter):
    """The Steps tab keeps the map above it, for the partial routes, and takes the plot's room."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.settings, self.results = SettingsPanel(session), ResultsPanel(session)
        self.map, self.live, self.steps = MapTab(session), LivePanel(session), StepsTab(session)
        self.distances, self.cities = DistancesTab(session), CitiesTab(session)
        self.fleet, self.timeline = FleetTab(session), TimelineTab(session)
        for grid in (self.distances, self.cities):
            ChosenRow(grid)
        offer_renaming(self.results.runs, session.runs)
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.tabs.setProperty("role", "tabs")
        self.tabs.setAccessibleName("Views")
        for title in TABS:
            self.tabs.addTab(title)
        self._pages = QStackedWidget()
        self._views = self.map, self.distances, self.cities, self.fleet, self.map, self.timeline
        for page in dict.fromkeys(self._views):
            self._pages.addWidget(page)
        self._middle = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for part in (self._pages, self.steps, self.live):
            self._middle.addWidget(part)
        self._middle.setStretchFactor(0, 1)
        self._heights = {False: [400, 0, 200], True: [220, 330, 55]}  # without and with Steps
        self._stepping = False
        self._middle.setSizes(self._heights[False])
        self.steps.setMinimumWidth(_LEAST_MIDDLE)  # or a long line in it would widen the window
        self.steps.hide()
        self._yield_to_steps()
        for side in (
            self.settings,
            holding(column(self.tabs, self._middle, spacing=3)),
            self.results,
        ):
            self.addWidget(side)
        self.setStretchFactor(1, 1)
        self.setCollapsible(1, False)
        self.setSizes([285, 720, 275])
        self.tabs.currentChanged.connect(self._show_tab)
        self.results.widened.connect(self._follow_results)
        session.document.replaced.connect(self.show_map)
        self.map.view.name_wanted.connect(lambda city: ask_name(self, session.document, city))
        session.revealed.connect(self.show_map)
        session.runs.shown.connect(self._offer_timeline)

    @property
    def grid(self) -> Grid | None:
        """The table on show."""
        page = self._pages.currentWidget()
        return page if isinstance(page, Grid) else None

    @property
    def drawing(self) -> Canvas | Chart:
        """What Fit and Zoom act on."""
        return self.timeline.chart if self.tabs.currentIndex() == TIMELINE else self.map.view

    def offer(self, action: Callable[[str], QAction]) -> None:
        """Put commands where they are needed."""
        action("edit-map").setIconText("Edit Cities")
        self.map.offer(*map(action, ("relaxation", "edit-map", "fit")))
        self.timeline.offer(action("fit"))
        self.settings.roads.button.clicked.connect(action("roads").trigger)
        self.live.plot_tools.enlarging.triggered.connect(action("enlarge-plot").trigger)
        common = ("add-city", "remove-cities")
        for tab, own, switch in (
            (self.distances, ("no-road", "fill"), self.distances.symmetric),
            (self.cities, ("make-depot",), self.cities.all_columns),
        ):
            buttons = [action(name) for name in (*common, *own)]
            menu = [action(name) for name in ("copy", "paste", *common, "rename-city", *own)]
            tab.offer(buttons, menu, switch)
        rows = [action(name) for name in ("add-salesmen", "remove-salesmen")]
        for command, title in zip(rows, ("Add Row", "Remove Rows"), strict=True):
            command.setIconText(title)
        action("import-fleet").setIconText("Import…")
        self.fleet.offer([*rows, action("import-fleet")], [action("copy"), action("paste"), *rows])

    def in_grid(self, act: Callable[[Grid], None]) -> None:
        if self.grid:
            act(self.grid)

    def in_cities(self, act: Callable[[CityGrid], None]) -> None:
        if isinstance(self.grid, CityGrid):
            act(self.grid)

    def add_salesmen(self) -> None:
        self.tabs.setCurrentIndex(FLEET)
        self.fleet.add_row()

    def show_map(self) -> None:
        self.tabs.setCurrentIndex(MAP)

    def offer_steps(self) -> None:
        """A paper's example is there to be stepped through."""
        if self.steps.player.can_step:
            self.tabs.setCurrentIndex(STEPS)

    def add_city(self) -> None:
        edits.add_city(self._session.document)

    def toggle_map_editing(self) -> None:
        self.show_map()
        self.map.set_editing(not self.map.view.editing)

    def begin_editing(self) -> None:
        """Go to where a new problem is filled in."""
        if (problem := self._session.problem) and problem.size == 1:
            self.toggle_map_editing()
        elif problem and problem.instance.positions is None:
            self.tabs.setCurrentIndex(DISTANCES)
            self.distances.table.go_to_first_cell()
            self.distances.setFocus()
            self._session.begin_draft()

    def _offer_timeline(self) -> None:
        if self.tabs.currentIndex() == TIMELINE and not self.timeline.applies:
            self.show_map()
        self.tabs.setTabVisible(TIMELINE, self.timeline.applies)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._widen_results()
        self._yield_to_steps()
        if self.height() < _LOW and not self._stepping:
            self._middle.setSizes([self.height(), 0, self.live.minimumSizeHint().height()])

    def _yield_to_steps(self) -> None:
        self._pages.setMinimumHeight(60 if self._stepping else 160)  # whatever hidden pages ask
        self._pages.setVisible(not self._stepping or self.height() >= _LOW)

    def _follow_results(self) -> None:
        if self.isVisible():  # until then its sizes mean nothing, and the remembered ones must stay
            self._widen_results()

    def _widen_results(self) -> None:
        """For all its columns, as far as the middle can spare it."""
        left, middle, right = self.sizes()
        more = min(self.results.wanted_width - right, middle - _LEAST_MIDDLE)
        if right and (more > 0 or middle < _LEAST_MIDDLE):
            self.setSizes([left, middle - more, right + more])

    def _show_tab(self, tab: int) -> None:
        self._pages.setCurrentWidget(self._views[tab])
        if (self.grid or tab == TIMELINE) and not self.tabs.hasFocus():
            self._views[tab].setFocus()  # but on the tabs, the arrows go from one to the next
        if (stepping := tab == STEPS) != self._stepping:
            self._heights[self._stepping], self._stepping = self._middle.sizes(), stepping
            self._yield_to_steps()
            self.steps.setVisible(stepping)
            self.map.bar.setVisible(not stepping)
            self.live.show_plot(not stepping)
            self._middle.setSizes(self._heights[stepping])

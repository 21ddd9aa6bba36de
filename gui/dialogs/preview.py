"""Shows what was understood of a file of cities, and lets the user correct it before it opens."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QDialogButtonBox, QWidget

from core.errors import InputError
from core.files.progress import Progress
from core.formats.options import AddressError, Itemised, Kind, Preview, Reading, ReadOptions
from core.formats.workday import with_depot
from core.model.problem import Problem
from gui.dialogs.lookup import MAP_WANTED, MapButton
from gui.dialogs.preview_base import BasePreview
from gui.dialogs.roads import RoadsButton
from gui.dialogs.rules import RulesForm, Unanswered
from gui.model.addresses import Review, roads_of
from gui.model.road_edits import RoadChoice
from gui.model.work import problem_in
from gui.panels.fields import CityChoice
from gui.session import Session
from gui.widgets import label

Reader = Callable[[ReadOptions, Progress], Reading]

FIRST_OPTIONS = ReadOptions(file_rules=True)


class PreviewDialog(BasePreview[Reading]):
    def __init__(
        self, parent: QWidget, session: Session, name: str, read: Reader, first: Reading | Exception
    ) -> None:
        super().__init__(parent, session, name, read, FIRST_OPTIONS, "Open")
        self.problem: Problem | None = None  # that of the reading, with the answers about the day
        self._outcome = first
        self._depot: tuple[int, str] | None = None  # the user's own choice, and its name
        self.depot, self.roads = CityChoice(), RoadsButton()
        self.map_button, self.rules = MapButton(session.tasks), RulesForm()
        self.depot.edited.connect(self._choose_depot)
        self.roads.chosen.connect(lambda: self._show(self._outcome))
        self.map_button.placed.connect(self._take_places)
        self.map_button.failed.connect(self.report)
        self.rules.corrected.connect(self._correct)
        self.rules.day.edited.connect(self._check)
        self.rules.switch.clicked.connect(self._make_room)
        self.form.rows.addRow(label("The routes", "heading"))
        self.form.add("depot", "Depot", "Where the routes start and end", self.depot)
        self.form.add("roads", "Distances", "Straight lines, or real roads", self.roads)
        self.form.rows.addRow(self.rules.switch)
        self.form.titles |= self.rules.titles
        self._body.addWidget(self.rules)
        self._buttons.addButton(self.map_button, QDialogButtonBox.ButtonRole.ActionRole)
        self._show(first)
        self._make_room()
        self.rules.day.ask()

    def report(self, error: Exception | None) -> None:
        super().report(Unanswered(MAP_WANTED) if isinstance(error, AddressError) else error)

    @property
    def _roads(self) -> RoadChoice | None:
        return self.roads.choice if self.reading and self.reading.instance.geographic else None

    def _messages(self) -> tuple[Sequence[str], Sequence[str]]:
        if not (self.reading and (preview := self.reading.preview)):
            return (), ()
        understood = [f"{preview.summary} {preview.rules.summary}".strip()]
        if self._roads:
            understood.append("Real roads will take the place of the straight lines.")
        # A list of doubtful addresses has had a dialog of its own.
        warnings = [w.headline if isinstance(w, Itemised) else w for w in self.reading.warnings]
        return understood, warnings

    def _show(self, outcome: Reading | Exception) -> None:
        if isinstance(outcome, Reading):
            depot = self._depot_in(outcome)
            self.depot.put(outcome.instance, depot)
            outcome = with_depot(outcome, depot)
        preview: Preview | None = getattr(outcome, "preview", None)
        if preview and preview.folders:  # before any message points to the field
            self.form.titles["sheet"] = self.form.titles["folder"]
        super()._show(outcome)
        self._outcome, read = outcome, self.reading is not None
        self.map_button.put(outcome)
        (self.map_button if self.map_button.addresses else self.open_button).setDefault(True)
        if preview:
            shown = self.form.applying(preview, self._asked) - {"depot"}
            shown |= {"roads"} if preview.options.kind is Kind.GEOGRAPHIC else set()
            self.form.put(preview, shown | ({"depot"} if read else set()))
            self.table.put(preview, with_rules=bool(self._asked.file_rules))
        self.rules.put(preview, self._asked, read=read, on_roads=bool(self._roads))
        self._check()

    def _depot_in(self, reading: Reading) -> int:
        """The user's choice holds for as long as that row is the same city."""
        instance = reading.instance
        city, name = self._depot or (instance.size, "")
        if city < instance.size and instance.label(city) == name:
            return city
        return reading.preview.rules.likely_depot if reading.preview else instance.depot

    def _choose_depot(self) -> None:
        if not (reading := self.reading):
            return
        try:
            city = self.depot.value()
        except InputError:
            self._check()  # which says what is wrong
        else:
            if city is not None and (city != reading.settings["depot"] or not self.problem):
                self._depot = city, reading.instance.label(city)
                self._show(reading)

    def _check(self) -> None:
        """Open only once the reading and the answers make a problem, so that nothing is lost."""
        self.problem = None
        self.open_button.setEnabled(False)
        self._checking.cancel()
        if reading := self.reading:
            try:
                self.depot.value()
                answers = self.rules.day.answers()
            except InputError as error:
                self.report(error)
            else:
                make = partial(problem_in, reading, answers, self._roads)
                self._checking.run(make, self._take_problem, self.report)

    def _take_problem(self, problem: Problem) -> None:
        self.problem = problem
        self.report(None)
        self._allow()

    def _take_places(self, review: Review) -> None:
        self.roads.put(self.roads.choice or roads_of(review.path))
        self._answer(review.applied(self._asked))

    def _make_room(self) -> None:
        if self.rules.switch.isChecked():
            self.resize(max(self.width(), min(1240, self.screen().size().width())), self.height())

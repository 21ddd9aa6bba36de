"""The one table of commands, which feeds the menus, the toolbar and the shortcuts."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

from PySide6.QtGui import QKeySequence

from core.methods.table import method_named
from core.model.metrics import Metric
from gui.dialogs.about import show_about
from gui.dialogs.large_plot import LargePlot
from gui.dialogs.questions import ask_random_fill
from gui.dialogs.roads import ask_roads
from gui.dialogs.tiles import toggle_tiles
from gui.experiments.compare import CompareDialog
from gui.experiments.experiments import ExperimentsDialog
from gui.experiments.sweep import SweepDialog
from gui.frame import Frame
from gui.glossary import meaning
from gui.help.browser import show_manual
from gui.model import edits
from gui.model.side_tables import SIDE_TABLES, SideTable
from gui.route_files import open_routes
from gui.side_tables import import_table
from gui.tables.grid import CityGrid, Grid
from gui.theme import appearance
from gui.workspace import TABS

Key = QKeySequence.StandardKey
Test = Callable[[Frame], object]

FILE, EDIT, SOLVE, VIEW, HELP = "&File", "&Edit", "&Solve", "&View", "&Help"
ADJUST = "&Adjust"
IMPORT, EXPORT, APPEARANCE = f"{FILE}/&Import", f"{FILE}/&Export", f"{VIEW}/&Appearance"
TOOLBAR = ("new", "open", "save", None, "undo", "redo", None, "solve", "pause", "stop", None)


@dataclass(frozen=True)
class Command:
    """Something that a user can ask for."""

    name: str
    title: str
    run: Callable[[Frame], object]
    _: KW_ONLY
    menu: str
    keys: tuple[str | Key, ...] = ()
    icon: str = ""
    hint: str = ""
    enabled: Test = lambda window: True
    checked: Test | None = None  # makes it a switch
    group: bool = False  # a line parts it from the command above


def has_problem(window: Frame) -> bool:
    return window.session.problem is not None


def _has_routes(window: Frame) -> bool:
    return bool((run := window.session.runs.current) and run.result.routes)


def _has_pins(window: Frame) -> bool:
    return bool((problem := window.session.problem) and (problem.pins or problem.locks))


def _in_table(window: Frame) -> bool:
    return has_problem(window) and window.workspace.grid is not None


def _in_cities(window: Frame) -> bool:
    return has_problem(window) and isinstance(window.workspace.grid, CityGrid)


def _in_fleet(window: Frame) -> bool:
    problem = window.session.problem
    return bool(problem and problem.fleet) and window.workspace.grid is window.workspace.fleet


def _running(window: Frame) -> bool:
    return window.session.solver.running


def _rounded(window: Frame) -> bool:
    metric = problem.instance.distances.metric if (problem := window.session.problem) else None
    return metric is not None and metric.unrounded is not metric


def _planar(window: Frame) -> bool:
    distances = problem.instance.distances if (problem := window.session.problem) else None
    return bool(distances and distances.metric.unrounded is Metric.EUCLIDEAN)


def _geographic(window: Frame) -> bool:
    return bool((problem := window.session.problem) and problem.instance.geographic)


def _direct_roads(window: Frame) -> bool:
    instance = problem.instance if (problem := window.session.problem) else None
    listed = instance and instance.distances.points is None and not instance.streets
    return bool(instance and listed and instance.predecessors is None)


def _has_relaxation(window: Frame) -> bool:
    method = method_named(window.session.options.method)
    return has_problem(window) and method.exact and not method.traces


def _toggle_pause(window: Frame) -> None:
    solver = window.session.solver
    (solver.resume if solver.paused else solver.pause)()


def _open_beside(
    window: Frame, kind: type[CompareDialog | SweepDialog | ExperimentsDialog]
) -> None:
    """The dialog is made once, so it keeps its results when it is closed."""
    (window.findChild(kind) or kind(window, window.session)).present()


def _enlarge_plot(window: Frame) -> None:
    (window.findChild(LargePlot) or LargePlot(window.workspace.live.plot, window.session)).present()


def _help(page: str = "", anchor: str = "") -> Callable[[Frame], None]:
    return lambda window: show_manual(window, window.session.tasks, page, anchor)


def _tab(place: int, title: str) -> Command:
    return Command(
        title.lower(),
        f"&{title}",
        lambda w: w.workspace.tabs.setCurrentIndex(place),
        menu=VIEW,
        keys=(f"Ctrl+{place + 1}",),
        enabled=lambda w: has_problem(w) and w.workspace.tabs.isTabVisible(place),
    )


def _import(table: SideTable) -> Command:
    return Command(
        f"import-{table.name}",
        f"&{table.title.title()}…",
        lambda w: import_table(w, w.session, table),
        menu=IMPORT,
        enabled=has_problem,
        hint=table.hint,
    )


def _appearance(choice: str, title: str) -> Command:
    return Command(
        choice,
        title,
        lambda w: w.choose_appearance(choice),
        menu=APPEARANCE,
        checked=lambda w: appearance() == choice,
        group=choice == "system",
    )


# fmt: off
COMMANDS = (
    Command("new", "&New…", lambda w: w.files.new(), menu=FILE, keys=(Key.New,), icon="new"),
    Command("open", "&Open…", lambda w: w.files.open_dialog(),
            menu=FILE, keys=(Key.Open,), icon="open"),
    Command("open-clipboard", "Open from the &Clipboard…", lambda w: w.files.open_clipboard(),
            menu=FILE, keys=("Ctrl+Shift+V",)),
    Command("open-routes", "Open Ro&utes…", lambda w: open_routes(w, w.session),
            menu=FILE, enabled=has_problem),
    *map(_import, SIDE_TABLES),
    Command("save", "&Save", lambda w: w.files.save(), group=True,
            menu=FILE, keys=(Key.Save,), icon="save", enabled=has_problem,
            hint="Save the cities, the settings and the runs as a project"),
    Command("save-as", "Save &As…", lambda w: w.files.save(rename=True),
            menu=FILE, keys=("Ctrl+Shift+S",), enabled=has_problem),
    Command("export-routes", "&Routes…", lambda w: w.exports.routes(),
            menu=EXPORT, keys=("Ctrl+E",), enabled=_has_routes),
    Command("export-report", "Report as &PDF…", lambda w: w.exports.report(w.workspace.map.view),
            menu=EXPORT, keys=("Ctrl+Shift+P",), enabled=_has_routes),
    Command("export-map", "&Map…", lambda w: w.exports.map(w.workspace.map.view),
            menu=EXPORT, enabled=has_problem),
    Command("export-plot", "Con&vergence Plot…",
            lambda w: w.workspace.live.export_plot(),
            menu=EXPORT, enabled=lambda w: _has_routes(w) and w.session.runs.overlaid),
    Command("export-instance", "&Cities and Distances…", lambda w: w.exports.instance(),
            menu=EXPORT, enabled=has_problem),
    Command("print", "&Print…", lambda w: w.exports.print(w.workspace.map.view),
            menu=FILE, keys=(Key.Print,), enabled=_has_routes,
            hint="Print an overview, and pages for each salesman"),
    Command("quit", "&Quit", lambda w: w.close(), menu=FILE, keys=("Ctrl+Q",), group=True),

    Command("undo", "&Undo", lambda w: w.session.document.undo(),
            menu=EDIT, keys=(Key.Undo,), icon="undo",
            enabled=lambda w: w.session.document.undoable),
    Command("redo", "&Redo", lambda w: w.session.document.redo(),
            menu=EDIT, keys=(Key.Redo, "Ctrl+Y"), icon="redo",
            enabled=lambda w: w.session.document.redoable),
    Command("copy", "&Copy", lambda w: w.workspace.in_grid(Grid.copy), group=True,
            menu=EDIT, keys=(Key.Copy,), enabled=_in_table),
    Command("paste", "&Paste", lambda w: w.paste(), menu=EDIT, keys=(Key.Paste,)),
    Command("add-city", "&Add City", lambda w: w.workspace.add_city(), group=True,
            menu=EDIT, keys=("Ctrl+Shift+A",), enabled=has_problem),
    Command("remove-cities", "Re&move Cities",
            lambda w: w.workspace.in_cities(CityGrid.remove_cities),
            menu=EDIT, enabled=_in_cities, hint="Remove the cities of the selected rows"),
    Command("rename-city", "Re&name City…", lambda w: w.workspace.in_cities(CityGrid.rename_city),
            menu=EDIT, enabled=_in_cities),
    Command("make-depot", "Make &Depot", lambda w: w.workspace.in_cities(CityGrid.make_depot),
            menu=EDIT, enabled=_in_cities, hint="Start every route at the selected city"),
    Command("edit-map", "&Edit Cities on the Map", lambda w: w.workspace.toggle_map_editing(),
            menu=EDIT, keys=("Ctrl+K",), icon="edit", enabled=has_problem,
            checked=lambda w: w.workspace.map.view.editing),
    Command("add-salesmen", "Add a Row to the F&leet", lambda w: w.workspace.add_salesmen(),
            group=True, menu=EDIT, enabled=has_problem, hint="Add a kind of salesman"),
    Command("remove-salesmen", "Remove Ro&ws of the Fleet",
            lambda w: w.workspace.fleet.remove_rows(), menu=EDIT, enabled=_in_fleet,
            hint="Remove the selected rows"),
    Command("no-road", "N&o Road", lambda w: w.workspace.distances.clear(), group=True,
            menu=EDIT, enabled=lambda w: w.workspace.grid is w.workspace.distances,
            hint="Mark the selected legs as missing (Delete)"),
    Command("fill", "&Fill at Random…", lambda w: ask_random_fill(w, w.session.document),
            menu=EDIT, enabled=has_problem),
    Command("roads", "Real Road&s…", lambda w: ask_roads(w, w.session), menu=EDIT,
            keys=("Ctrl+R",), enabled=_geographic,
            hint="Take distances and travel times from a map file or a server"),
    Command("pass-through", "Let Routes Pass Throu&gh Cities",
            lambda w: edits.allow_passing(w.session.document), menu=EDIT, enabled=_direct_roads),
    Command("unround", "Unround Dis&tances", lambda w: edits.unround(w.session.document),
            menu=EDIT, enabled=_rounded, hint="Ignore TSPLIB's rounding to whole numbers"),
    Command("tenths", "Cut Distances to Tent&hs", lambda w: edits.cut_to_tenths(w.session.document),
            menu=EDIT, enabled=_planar, hint="As the published optima with time windows do"),

    Command("move-to", "&Move Stop To…", lambda w: w.adjusting.ask_salesman(),
            menu=ADJUST, keys=("Ctrl+Shift+M",), enabled=lambda w: w.adjusting.chosen.movable),
    Command("earlier", "Visit &Earlier", lambda w: w.adjusting.chosen.shift(-1), menu=ADJUST,
            keys=("Alt+Shift+Up",), enabled=lambda w: w.adjusting.chosen.may_shift(-1)),
    Command("later", "Visit &Later", lambda w: w.adjusting.chosen.shift(1), menu=ADJUST,
            keys=("Alt+Shift+Down",), enabled=lambda w: w.adjusting.chosen.may_shift(1)),
    Command("leave-out", "Leave &Out", lambda w: w.adjusting.chosen.leave_out(), menu=ADJUST,
            keys=("Ctrl+Shift+X",), enabled=lambda w: w.adjusting.chosen.may_be_left_out),
    Command("pin", "&Pin Stop", lambda w: w.adjusting.chosen.toggle_pin(), group=True,
            menu=ADJUST, keys=("Ctrl+Shift+I",), enabled=lambda w: w.adjusting.chosen.pinnable,
            checked=lambda w: w.adjusting.chosen.pinned, hint="Solve leaves it with its salesman"),
    Command("lock", "Loc&k Route", lambda w: w.adjusting.chosen.toggle_lock(),
            menu=ADJUST, keys=("Ctrl+Shift+L",), enabled=lambda w: w.adjusting.chosen.salesman,
            checked=lambda w: w.adjusting.chosen.locked, hint="Solve leaves the route as it is"),
    Command("clear-pins", "&Clear Pins and Locks", lambda w: w.session.adjuster.clear_pins(),
            menu=ADJUST, enabled=_has_pins),
    Command("take-over", "&Take Over Outdated Routes", lambda w: w.session.adjuster.take_over(),
            group=True, menu=ADJUST, enabled=lambda w: w.session.adjuster.can_take_over,
            hint="Hold them against the problem as it is now, to adjust them by hand"),

    Command("solve", "&Solve", lambda w: w.session.solve(),
            menu=SOLVE, keys=("F5", "Ctrl+Return", "Ctrl+Enter"), icon="solve",
            enabled=lambda w: has_problem(w) and not _running(w)),
    Command("pause", "&Pause", _toggle_pause, menu=SOLVE, keys=("F6",), icon="pause",
            enabled=_running),
    Command("stop", "S&top", lambda w: w.session.solver.stop(),
            menu=SOLVE, keys=("Shift+F5", "Ctrl+."), icon="stop", enabled=_running,
            hint="Stop, and keep the best routes"),
    Command("most-stops", "Plan as &Many Stops as Possible", lambda w: w.session.solve_most_stops(),
            menu=SOLVE, enabled=lambda w: w.session.partly_possible and not _running(w),
            hint="Serve the stops that fit, and list the rest"),
    Command("compare", "&Compare Methods…", lambda w: _open_beside(w, CompareDialog), group=True,
            menu=SOLVE, enabled=has_problem, hint="Run several methods on this problem"),
    Command("sweep", "&Fleet Sweep…", lambda w: _open_beside(w, SweepDialog),
            menu=SOLVE, enabled=has_problem, hint="Solve for a range of salesmen"),
    Command("experiments", "&Experiments…", lambda w: _open_beside(w, ExperimentsDialog),
            menu=SOLVE, hint="Run a suite of cases, such as the papers' tables"),

    *(_tab(place, title) for place, title in enumerate(TABS)),
    Command("fit", "Fit", lambda w: w.workspace.drawing.fit(), group=True,
            menu=VIEW, keys=("Ctrl+0",), icon="fit", enabled=has_problem, hint="Show it all"),
    Command("zoom-in", "Zoom &In", lambda w: w.workspace.drawing.zoom(1.4),
            menu=VIEW, keys=(Key.ZoomIn, "Ctrl+="), enabled=has_problem),
    Command("zoom-out", "Zoom &Out", lambda w: w.workspace.drawing.zoom(1 / 1.4),
            menu=VIEW, keys=(Key.ZoomOut,), enabled=has_problem),
    Command("enlarge-plot", "&Enlarge the Plot", _enlarge_plot,
            menu=VIEW, enabled=has_problem),
    Command("relaxation", "&LP Solution", lambda w: w.workspace.map.toggle_relaxation(),
            menu=VIEW, keys=("Ctrl+L",), enabled=_has_relaxation,
            checked=lambda w: w.workspace.map.shows_relaxation,
            hint=f"Draw the LP's answer under the routes. {meaning('LP')}"),
    Command("details", "D&etails of the Proof", lambda w: w.session.toggle_details(), menu=VIEW,
            checked=lambda w: w.session.details_wanted,
            hint="Show the solver's own figures and tools, also for Automatic"),
    Command("numbers", "&Number the Stops", lambda w: w.workspace.map.toggle_numbers(),
            menu=VIEW, enabled=has_problem, checked=lambda w: w.workspace.map.numbered,
            hint="Show each stop's place in its route, where there is room"),
    Command("tiles", "Ma&p Tiles…", lambda w: toggle_tiles(w, w.workspace.map.backdrops),
            menu=VIEW,
            enabled=_geographic, checked=lambda w: w.workspace.map.backdrops.backdrop.tiles,
            hint="Fetch pictures of the map from a server"),
    _appearance("system", "As the &System"),
    _appearance("light", "&Light"),
    _appearance("dark", "&Dark"),

    Command("manual", "&Manual", _help(), menu=HELP, keys=("F1", Key.HelpContents)),
    Command("glossary", "&Glossary", _help("glossary.md"), menu=HELP),
    Command("keys", "&Keys", _help("window.md", "keys"), menu=HELP),
    Command("about", "&About Toursmith", show_about, menu=HELP, group=True),
)
# fmt: on

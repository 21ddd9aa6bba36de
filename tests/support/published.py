"""The papers' worked examples, and the search table of a run."""

import resources
from core.formats.reading import read_instance
from core.model.problem import Problem
from core.runs.insight import Steps
from tests.support.problems import record


def example(name, **settings):
    (path,) = (resources.FOLDER / "examples").glob(f"{name}.*tsp")
    return Problem(read_instance(path).instance, **settings)


def steps_of(recorder):
    return [row for shown in recorder.insights if isinstance(shown, Steps) for row in shown.rows]


def search_table(problem, method, *columns, **settings):
    """The alphabet, and the named cells of each row."""
    recorder = record(problem, method, trace=True, **settings)
    alphabet = recorder.insights[0]
    places = [alphabet.step_columns.index(column) for column in columns]
    return alphabet, [tuple(step.cells[place] for place in places) for step in steps_of(recorder)]

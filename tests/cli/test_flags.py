"""The core names settings, and only the command line names flags."""

import ast
import pickle
import re

import pytest

from cli import app
from cli.flags import flag_for
from core.errors import Advice, Cure, InputError, cures_of, located, worded
from core.formats.reading import read_text
from tests.support.data import ROOT

FLAG = re.compile(r"(?<![\w-])--[a-z][a-z-]*")
OF_OTHER_PROGRAMS = [  # which hold the flags of OSRM and pip
    ROOT / f"workers/streets/{name}.py" for name in ("preparing", "programs", "router")
]


def nodes_of(*packages):
    for file in (file for package in packages for file in (ROOT / package).rglob("*.py")):
        if file not in OF_OTHER_PROGRAMS:
            yield from ast.walk(ast.parse(file.read_text(encoding="utf-8")))


def test_no_text_outside_the_command_line_holds_a_flag():
    constants = (n.value for n in nodes_of("core", "workers", "gui") if isinstance(n, ast.Constant))
    assert [text for text in constants if isinstance(text, str) and FLAG.search(text)] == []


def test_every_cure_is_a_flag_that_exists(capsys):
    for command in ("solve", "experiment"):
        with pytest.raises(SystemExit):
            app.run([command, "--help"], open_window=None)
    offered, cures = set(FLAG.findall(capsys.readouterr().out)), []
    for call in nodes_of("core", "workers"):
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") == "Advice":
            cures += [Cure(each.value) for each in call.args[1:] if isinstance(each, ast.Constant)]
            cures += [Cure(k.arg, getattr(k.value, "value", None)) for k in call.keywords if k.arg]
    named = {flag for cure in cures for flag in FLAG.findall(flag_for(cure))}
    assert {"--columns", "--one-way", "--data"} <= named <= offered


@pytest.mark.parametrize(
    ("table", "ending"),
    [
        ("48.13,11.58 / 52.52,13.40 / 50.11,8.68", "that kind (--kind geographic)."),
        ("0,5,7 / 0,0,3 / 0,0,0", "choose one-way (--one-way)."),
        ("0,5,0,2 / 5,0,3,0 / 0,3,0,1 / 2,0,1,0", "say so (--no-road 0)."),
        ("from,to,toll,fare / A,B,8,5", "Choose one (--columns cost=C)."),
        ("4,7,1 / 9,2,5 / 3,8,6 / 7,7,2", "say which (--kind, --columns)."),
    ],
)
def test_a_command_names_the_flag_that_would_help(table, ending, tmp_path, capsys):
    (file := tmp_path / "table.csv").write_text(table.replace(" / ", "\n"))
    app.run(["convert", str(file), str(tmp_path / "out.tsp")], open_window=None)
    assert ending in capsys.readouterr().err


def test_a_script_gets_plain_sentences():
    (warning,) = read_text("0,5,0,2\n5,0,3,0\n0,3,0,1\n2,0,1,0").warnings
    assert warning.endswith(" If 0 means no road, say so.")
    assert cures_of(warning) == (Cure("no_road", 0),)


def test_cures_survive_a_place_and_a_pipe():
    error = InputError(located("Row 3", Advice("Say more.", "first_row", pass_through=True)))
    error = pickle.loads(pickle.dumps(error))
    assert str(error) == "Row 3: Say more."
    assert worded(error.message, flag_for) == "Row 3: Say more (--first-row, --pass-through)."


def test_a_problems_setting_is_named_by_its_alias():
    assert flag_for(Cure("open_routes", "all")) == "--open all"

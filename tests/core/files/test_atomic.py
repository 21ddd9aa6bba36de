import errno
from pathlib import Path
from types import SimpleNamespace

import pytest

from core.errors import InputError
from core.files.atomic import replacing


@pytest.mark.parametrize(
    ("failure", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left"), InputError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failed_write_leaves_the_old_file_whole_and_nothing_else(tmp_path, failure, raised):
    path = tmp_path / "routes.csv"
    path.write_text("old")
    with pytest.raises(raised), replacing(path) as draft:
        draft.write_text("half of the n")
        raise failure
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("routes.csv", "old")]


def test_the_new_file_appears_only_at_the_end(tmp_path):
    with replacing(tmp_path / "routes.csv") as draft:
        draft.write_text("new")
        assert not (tmp_path / "routes.csv").exists()
    assert (tmp_path / "routes.csv").read_text() == "new"


def test_on_windows_a_file_that_cannot_be_replaced_is_said_to_be_open(tmp_path, monkeypatch):
    def refuse(draft, target):
        raise PermissionError(errno.EACCES, "Access is denied")

    (path := tmp_path / "routes.csv").write_text("old")
    monkeypatch.setattr("core.files.atomic.sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(InputError, match="may have it open"), replacing(path) as draft:
        draft.write_text("new")
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("routes.csv", "old")]


def test_a_missing_folder_is_named_as_the_cause(tmp_path):
    with pytest.raises(InputError, match="folder does not exist"), replacing(tmp_path / "a" / "b"):
        pass

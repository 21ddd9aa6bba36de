import os
import tempfile
from pathlib import Path

from core.folders import cache_folder


def test_a_folder_that_denies_writes_is_asked_once_and_another_is_used(tmp_path, monkeypatch):
    """On Windows such a folder passes `os.access`, so that `tempfile` would go on trying."""
    denied, attempts = tmp_path / "denied", []

    def open_unless_denied(path, *arguments, real=os.open, **keywords):
        if Path(path).is_relative_to(denied):
            attempts.append(path)
            assert len(attempts) == 1
            raise PermissionError
        return real(path, *arguments, **keywords)

    monkeypatch.setattr(os, "open", open_unless_denied)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("TOURSMITH_CACHE", str(denied))
    folder = cache_folder()
    assert folder.parent == tmp_path
    assert folder.name.startswith("toursmith-cache-")
    assert list(folder.iterdir()) == []

import numpy as np
import pytest

from core.compiled import cache
from core.compiled.costs import Costs, tabulate


def test_an_edit_in_a_callees_file_changes_the_callers_fingerprint(tmp_path, monkeypatch):
    def fingerprint(**sources):
        for name, text in sources.items():
            (tmp_path / "core" / f"{name}.py").write_text(text)
        for remembered in (cache._fingerprint, cache._source, cache._imports):
            remembered.cache_clear()
        return cache._fingerprint("core.caller")

    (tmp_path / "core").mkdir()
    monkeypatch.setattr(cache, "_ROOT", tmp_path)
    first = fingerprint(caller="from core.middle import f", middle="from core import far", far="1")
    unrelated, edited = fingerprint(other="2"), fingerprint(far="2")
    monkeypatch.undo()
    fingerprint()
    assert first == unrelated != edited


def test_an_array_of_the_wrong_type_is_an_error_and_not_a_second_compile():
    with pytest.raises(TypeError):
        tabulate(Costs(1, np.zeros((3, 2), dtype=np.float32), 1.0, np.zeros(0, dtype=np.int64)))

import pytest

from core.model.text import percent


@pytest.mark.parametrize(
    ("share", "text"),
    [(0, "0.0 %"), (1e-15, "0.01 %"), (0.00541, "0.55 %"), (0.0242, "2.5 %"), (0.07, "7.0 %")],
)
def test_a_gap_is_never_understated(share, text):
    assert percent(share) == text

import math

import numpy as np
import pytest

from core.errors import InputError
from core.formats.tables.block import join_block, parse_block, parse_distance, split_block

INF, NAN = math.inf, math.nan


@pytest.mark.parametrize(
    ("text", "values", "names"),
    [
        ("7\r\n", [[7]], None),
        ("1,5", [[1.5]], None),
        ("1\t\t3\n4,5\tx\t6\n", [[1, INF, 3], [4.5, INF, 6]], None),
        ("1\n\n3\n", [[1], [INF], [3]], None),
        ("1 2\n3 4", [[1, 2], [3, 4]], None),
        ("0,1,2\n3,0,4", [[0, 1, 2], [3, 0, 4]], None),
        ("0,1\n3,5", [[0.1], [3.5]], None),
        ("\tB\tA\nA\t1\t0\nB\t0\t2\n", [[0, 1], [2, 0]], ("A", "B")),
        ("\tX\tY\nX\t0\t1\nY\t2\t0\n", [[0, 1], [2, 0]], ("X", "Y")),
        ("\t1\t2\n1\t0\t5\n2\t6\t0", [[0, 5], [6, 0]], ("1", "2")),
        ("0\n1\t0\n2\t3\t0", [[0, NAN, NAN], [1, 0, NAN], [2, 3, 0]], None),
    ],
)
def test_a_pasted_block(text, values, names):
    block = parse_block(text)
    np.testing.assert_array_equal(block.values, values)
    assert block.row_names == names


def test_a_word_in_a_block_is_quoted_with_its_place():
    with pytest.raises(InputError, match="Row 2, column B of the pasted cells: '4o'"):
        parse_block("1\t2\n3\t4o")


def test_copied_cells_paste_back_and_are_no_formulas():
    text = join_block([["=A1", 1.5], ["Stop 1 2", INF]])
    assert text == "'=A1\t1.5\nStop 1 2\t-\n"
    assert split_block(text) == [["=A1", "1.5"], ["Stop 1 2", "-"]]


def test_the_users_own_decimal_mark_decides_a_typed_number():
    assert [parse_distance("1,234", mark) for mark in ".,"] == [1234, 1.234]
    assert [parse_distance(text) for text in ("2,5", "", "∞")] == [2.5, INF, INF]

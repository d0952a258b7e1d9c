import logging

import pytest

from tests.formats.tables.samples import read_text
from tests.formats.tables.shapes import TABLE


@pytest.mark.parametrize("total", [19, 25])
def test_the_size_is_told_and_a_stated_total_checked(tmp_path, caplog, total):
    caplog.set_level(logging.INFO)
    read_text(tmp_path, f"{TABLE}Total;{total};\n")
    assert "Tasks: 4. Total time: 19. Links: 4." in caplog.text
    assert ("gives a total" in caplog.text) == (total != 19)

from itertools import product

import pytest

from hrcjax.errors import InputError
from hrcjax.study.folder import reserved

pytestmark = pytest.mark.platform

SHARDS = [(index, count) for count in (1, 2, 3, 4) for index in range(count + 1)]


def runs_of(shard):
    index, count = shard
    return set(range(12)[(index - 1) % count :: count])


def test_two_batches_share_a_folder_only_if_they_have_no_run_in_common(tmp_path):
    for first, second in product(SHARDS, repeat=2):
        with reserved(tmp_path, first):
            try:
                with reserved(tmp_path, second):
                    is_refused = False
            except InputError as error:
                is_refused = "another batch" in str(error)
        assert is_refused == bool(runs_of(first) & runs_of(second))

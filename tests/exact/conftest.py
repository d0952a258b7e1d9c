import pytest

import hrcjax
from hrcjax.exact.backends import GurobiUnusableError
from tests.problems import manual_problem


@pytest.fixture(scope="session")
def gurobi():
    """Skips the test where Gurobi cannot run, as after the bundled licence has expired."""
    try:
        hrcjax.solve_exact(manual_problem([1], stations=1), solver="gurobi", heuristic=False)
    except hrcjax.InputError as error:
        if not isinstance(error.__cause__, GurobiUnusableError):
            raise
        pytest.skip(str(error))


@pytest.fixture(params=["cpsat", "highs", "gurobi"])
def solver(request):
    if request.param == "gurobi":
        request.getfixturevalue("gurobi")
    return request.param

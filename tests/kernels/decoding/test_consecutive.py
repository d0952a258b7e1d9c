import jax
import numpy as np

from hrcjax.model.problem import Line, Mode, Problem, Resource, Task
from hrcjax.model.verify import verify
from hrcjax.packing.pack import pack
from hrcjax.packing.unpack import unpack
from hrckernels.decoding.consecutive import decode_consecutive, supports
from hrckernels.tables import LineArrays
from tests.problems import random_problem


def test_an_order_is_cut_into_stations_by_the_cycle_time():
    times = {"a": (4, 2), "b": (3, 9), "c": (5, 1), "d": (2, 2)}
    tasks = tuple(Task(name, (Mode(("old",), old), Mode(("new",), new))) for name, (old, new) in times.items())
    resources = Resource("old", "human"), Resource("new", "robot", count=1)
    packed = pack(Problem(Line(2, work="single"), resources, tasks), ("cycle_time", "num_stations"))
    assert supports(packed.spec)
    order = np.tile(np.array([*(packed.jobs.of_task[task] for task in range(4)), *range(4, 32)], np.int32), (4, 1))
    crews = np.zeros((4, 16), np.int32)
    crews[1, 1] = crews[3, :2] = 1
    cycles = np.array([7, 4, 20, 5], np.int32)
    batch = jax.jit(decode_consecutive, static_argnums=0)(packed.spec, packed.tables, order, crews, cycles)
    # a b | c d;   a | b c d by the robot;   all at one station;   two robots where there is one
    assert batch.objectives[:3].tolist() == [[7, 2], [12, 2], [14, 1]]
    assert batch.violation.tolist() == [0, 0, 0, 1]
    solution = unpack(packed, LineArrays(*(np.asarray(column[1]) for column in batch.lines)))
    verify(packed.problem, solution)
    assert [[task.id for task in station.tasks] for station in solution.stations] == [["a"], ["b", "c", "d"]]


def test_it_does_not_suit_rules_that_it_cannot_keep():
    for rule in ("u", "share", "changeovers", "joint", "alternatives", "same_station"):
        assert not supports(pack(random_problem(0, 8, {rule}), ("cycle_time",)).spec)

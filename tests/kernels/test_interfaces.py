import jax
import jax.numpy as jnp
import pytest
from jax import Array

from hrcjax.packing.pack import pack
from hrckernels.interfaces import ExtraTime, JobTiming, Site, TimeBetweenJobs, WorkloadHint
from hrckernels.partial import open_station, start_lines
from hrckernels.step import Pick, Ready, candidates_of, load_of, offers, place
from hrckernels.tables import Spec
from tests.problems import manual_problem

DURATIONS = (7, 11, 5)


class MachineRun(JobTiming):
    """After the operator's work, a machine runs alone."""

    run: Array

    def extra_time(self, spec, site, jobs, lane):
        return ExtraTime([0], [self.run[jobs]], self.run[jobs])


class Cleaning(JobTiming):
    """The operator stays at the job for a while, and its successors need not wait."""

    time: Array

    def extra_time(self, spec, site, jobs, lane):
        return ExtraTime([self.time[jobs]], [0])


class Walking(TimeBetweenJobs):
    """The state is the position of the station's first job."""

    position: Array

    def open(self, state, line):
        return jnp.zeros_like(line.used)

    def place(self, state, site, station, job, lane):
        return jnp.where(station.staffed, state, self.position[job])

    def gaps(self, state, site, station, jobs):
        here = self.position[jobs]
        return station.staffed * abs(here - self.position[station.last]), station.staffed * abs(here - state)


class Scanning(Walking):
    def gaps(self, state, site, station, jobs):
        return jnp.full_like(jobs, 2), jnp.zeros_like(jobs)


RUN, CLEANING = MachineRun(jnp.array([23, 0, 3])), Cleaning(jnp.array([1, 0, 4]))
WALKING, SCANNING = Walking(jnp.array([0, 3, 9])), Scanning(jnp.zeros(3, int))


def timetable(*rules):
    """The start of each job and the load after it. One operator does all three, and the third follows the first."""
    packed = pack(manual_problem(DURATIONS, stations=1), ["cycle_time"])
    spec = Spec(("cycle_time",), ((0,),), parallel=True, on=tuple(map(type, rules)))
    tables, zero = jax.device_put(packed.tables._replace(rules=rules)), jnp.zeros(1, jnp.int32)
    station, site = open_station(spec, tables, start_lines(spec, tables, zero[None])), Site(zero, zero, False)
    ends, rows = [], []
    for job, duration in enumerate(DURATIONS):
        ready = Ready(ends[0] if job == 2 else zero, {})
        [offer] = offers(spec, tables, site, station, candidates_of(spec, tables, site, zero + job, True), True, ready)
        before = load_of(tables, station)
        station, done = place(spec, tables, site, station, Pick(zero + job, zero, zero == 0, zero + duration, ready))
        assert load_of(tables, station) == jnp.maximum(before, offer.end)
        ends += done.parts
        rows.append((offer.start.item(), load_of(tables, station).item()))
    return rows


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        # The first machine runs from 7 to 30, and the third job waits for it.
        ((RUN,), [(0, 30), (7, 30), (30, 38)]),
        # Walks of 3 and 6, and of 3 or 9 back to the first job.
        ((WALKING,), [(0, 7), (10, 24), (27, 41)]),
        # The operator reaches the third job at 27 and waits. The walk back hides the second machine's run.
        ((RUN, WALKING), [(0, 30), (10, 30), (30, 44)]),
        # Cleaning holds the operator until 8 and until 39, but the machines run as before.
        ((RUN, CLEANING, WALKING), [(0, 30), (11, 30), (30, 48)]),
        # Two kinds of time between jobs add up: 2, then 3 + 2, then 6 + 2.
        ((WALKING, SCANNING), [(2, 9), (14, 28), (33, 47)]),
    ],
)
def test_rules_that_change_a_jobs_timing_compose_in_any_order(rules, expected):
    assert timetable(*rules) == timetable(*rules[::-1]) == expected


def test_a_misspelt_hook_is_an_error():
    with pytest.raises(TypeError, match=r"Misspelt\.plaec"):

        class Misspelt(Walking):
            def plaec(self, state, site, station, job, lane): ...


def test_a_hook_without_its_interface_is_an_error():
    with pytest.raises(TypeError, match=r"Undeclared\.due_in"):

        class Undeclared(WorkloadHint):
            def workloads(self, cycle): ...

            def due_in(self, state): ...


def test_a_missing_hook_is_an_error():
    class Incomplete(WorkloadHint):
        pass

    with pytest.raises(TypeError, match="workloads"):
        Incomplete()

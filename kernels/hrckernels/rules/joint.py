"""Joint pairs: one job, whose two tasks start together and may end at different times."""

from jax import Array

from hrckernels.arrays import look_up
from hrckernels.interfaces import ExtraTime, JobTiming, Site, Traits
from hrckernels.tables import Spec


class Joint(JobTiming):
    """The job's duration is that of its longer task."""

    times: Array  # [4, crews, lanes, jobs] less the duration: of the human, the robot, the first and the second task

    traits = Traits(reversible=False)
    parts = 2

    def extra_time(self, spec: Spec, site: Site, jobs: Array, lane: Array | int) -> ExtraTime:
        human, robot, first, second = look_up(self.times, site.crew, lane, jobs)
        return ExtraTime([human if clock < spec.humans else robot for clock in range(spec.clocks)], [first, second])

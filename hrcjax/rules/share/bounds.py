"""Allow for time taken from a neighbouring station in the lower bounds."""

from hrcjax.bounds.hooks import BoundsHooks

HOOKS = BoundsHooks(
    shape=lambda problem, shape: shape._replace(borrowed=problem.ticks.of(problem.line.share)),
    too_long=lambda problem, _, parts: parts._replace(limit=f"{parts.limit}, even with the time that can be shared"),
)

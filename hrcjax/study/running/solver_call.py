"""Describe one call of a solver, so that it can be validated first and then run here or on another machine."""

import traceback
from dataclasses import dataclass
from typing import Any

from hrcjax.errors import InputError
from hrcjax.model.faults import shown, suggestion
from hrcjax.model.objectives import choose_objectives
from hrcjax.model.problem import Problem
from hrcjax.model.result import Result
from hrcjax.search.options import DEFAULT_SECONDS, MOST_ITERATIONS, check_options
from hrcjax.solving.exact import check_arguments, solve_exact
from hrcjax.solving.solve import PROVEN, solve
from hrcjax.study.options import RUN_OPTIONS, Options, group, seconds_for
from hrcjax.study.running.devices import DeviceRequest
from hrcjax.study.sources import digest, instance_of

EXACT = "exact"
EXACT_PARAMETERS = {"solver": "auto", "precedence": "cumulative", "heuristic": True}

_evaluation_counts: dict[str, int] = {}  # the evaluations in one iteration, by the hash of a call


@dataclass(frozen=True)
class Failure:
    cause: str
    details: str

    @classmethod
    def of(cls, error: BaseException) -> "Failure":
        return cls(f"{type(error).__name__}: {error}".split("\n")[0], "".join(traceback.format_exception(error)))


@dataclass(frozen=True)
class SolverCall:
    """`keywords` go to `solve` or `solve_exact`, except `evaluations`, which is converted to iterations."""

    problem: Problem
    algorithm: str
    keywords: dict[str, Any]
    seed: int

    @property
    def time_limit(self) -> float | None:
        return self.keywords.get("time_limit")

    @property
    def device_request(self) -> DeviceRequest:
        return self.keywords.get("islands", 0), self.keywords.get("device", "auto")

    def perform(self) -> Result | Failure:
        try:
            if self.algorithm == EXACT:
                return solve_exact(self.problem, seed=self.seed, **self.keywords)
            return self._search(**self.keywords)
        except Exception as error:  # whatever goes wrong in one run, the others go on
            return Failure.of(error)

    def _search(self, evaluations: int | None = None, **keywords: Any) -> Result:
        if evaluations is not None:
            each = self._evaluations_per_iteration(keywords)
            keywords["iterations"] = min(max(evaluations // each, 1), keywords.get("iterations", MOST_ITERATIONS))
        return solve(self.problem, algorithm=self.algorithm, seed=self.seed, **keywords)

    def _evaluations_per_iteration(self, keywords: dict[str, Any]) -> int:
        """Run one iteration and count its evaluations. Every full iteration has the same count.

        The count is not cached if a proof or an interrupt ended the run, because the iteration may be incomplete.
        """
        call_hash = digest([instance_of(self.problem), self.algorithm, keywords])
        if call_hash in _evaluation_counts:
            return _evaluation_counts[call_hash]
        probe = self._search(**keywords | {"iterations": 1})
        if probe.status not in PROVEN and not probe.interrupted:
            _evaluation_counts[call_hash] = max(probe.evaluations, 1)
        return max(probe.evaluations, 1)


def checked_call(problem: Problem, options: Options, seed: int) -> SolverCall:
    """The call for the options of one `Cell` of a study. Raises InputError if the solver would refuse them."""
    algorithm, parameters = options["algorithm"], group(options, "set")
    keywords = {key: options[key] for key in RUN_OPTIONS if key in options}
    keywords["objectives"] = choose_objectives(problem, keywords.get("objectives"))
    if "time_limit" in keywords:
        keywords["time_limit"] = float(seconds_for(keywords["time_limit"], len(problem.tasks)))
    if algorithm == EXACT:
        return SolverCall(problem, algorithm, _exact_keywords(problem, keywords, parameters), seed)
    if not keywords.keys() & {"iterations", "evaluations"}:
        keywords.setdefault("time_limit", float(DEFAULT_SECONDS))
    solve_keywords = {key: value for key, value in keywords.items() if key != "evaluations"}
    check_options(problem, algorithm=algorithm, seed=seed, set=parameters, **solve_keywords)
    return SolverCall(problem, algorithm, keywords | {"set": parameters}, seed)


def _exact_keywords(problem: Problem, keywords: Options, parameters: Options) -> Options:
    """The arguments of `solve_exact`. Options for other algorithms, such as the population, are ignored."""
    for name in parameters.keys() - EXACT_PARAMETERS:
        raise InputError(f"set: exact has no parameter {shown(name)}. {suggestion(name, EXACT_PARAMETERS)}")
    own: Options = EXACT_PARAMETERS | parameters | {key: keywords.get(key) for key in ("objectives", "time_limit")}
    if not isinstance(own["heuristic"], bool):
        raise InputError(f"set.heuristic must be true or false, not {shown(own['heuristic'])}.")
    check_arguments(problem, own["solver"], own["time_limit"], str(own["precedence"]))
    return own

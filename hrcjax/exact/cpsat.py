"""Convert an integer program to a CP-SAT model, and set CP-SAT's parameters."""

from typing import Any

from hrcjax.exact.program import IntegerProgram

# Each thread runs one of these strategies, in this order. Further threads improve solutions by local search. Our linear
# relaxations are weak, so clause learning without them (`no_lp`) proves most small problems much sooner. `max_lp` gives
# better bounds.
_SEARCHES = ("no_lp", "max_lp", "quick_restart_no_lp", "default_lp")


def load(program: IntegerProgram) -> Any:
    """Build the CP-SAT model. Each variable keeps its index. The objective's constant is left out."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    proto = model.proto
    for lower, upper in zip(program.lower, program.upper, strict=True):
        proto.variables.add().domain.extend((lower, upper))
    columns, weights = program.columns.tolist(), program.weights
    for k, limit in enumerate(program.limits):
        row, span = proto.constraints.add().linear, slice(program.row_starts[k], program.row_starts[k + 1])
        row.vars.extend(columns[span])
        row.coeffs.extend(weights[span])
        row.domain.extend((limit if program.is_equation[k] else cp_model.INT_MIN, limit))
        program.check_time()
    proto.objective.vars.extend(list(program.objective.terms))
    proto.objective.coeffs.extend(list(program.objective.terms.values()))
    return model


def tune(parameters: Any, threads: int) -> None:
    parameters.num_workers = threads
    if threads == 1:  # a single worker ignores `subsolvers`
        parameters.linearization_level = 0
    else:
        parameters.subsolvers.extend(list(_SEARCHES[:threads]))
        parameters.num_full_subsolvers = min(threads, len(_SEARCHES))
    # A Pareto front takes dozens of small programs, on which a thorough presolve lasts longer than the search.
    parameters.max_presolve_iterations = 1
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    # The presolve may merge rows, and so exceed LARGEST_ROW_SUM. This turns off the step that is known to overflow.
    parameters.presolve_inclusion_work_limit = 0

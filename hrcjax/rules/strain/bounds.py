from hrcjax.bounds.hooks import BoundsHooks
from hrcjax.bounds.lower import Bounds
from hrcjax.bounds.wording import Proofs, counted
from hrcjax.model.problem import Problem
from hrcjax.model.ticks import quotient


def proofs(problem: Problem, bounds: Bounds) -> Proofs:
    if problem.line.max_strain is None:
        return
    strain, possible = bounds.strain, bounds.load.possible
    humans = bounds.market.operators("human", problem.most_stations)
    if not strain.is_bearable(possible, humans, strain.limit):
        total = quotient(int(strain.unavoidable(possible)) * strain.unit, strain.per_unit)
        yield (
            f"The tasks bring a strain of at least {total}, which {counted(humans, 'human')} cannot share "
            f"within a max_strain of {problem.line.max_strain}."
        )


HOOKS = BoundsHooks(proofs=proofs)

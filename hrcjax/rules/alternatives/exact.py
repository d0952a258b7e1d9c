"""Add the choice between branches to the integer program."""

from hrcjax.exact.hooks import ExactHooks
from hrcjax.exact.program import total
from hrcjax.exact.variables import Variables


def declare(v: Variables) -> None:
    """Exactly one branch of each group is done. A nested group is done only if its enclosing branch is done."""
    for g, group in v.shape.branches.items():
        picks = [v.program.binary(f"branch_{g}_{b}") for b in range(len(group))]
        v.program.equal("branch", total(picks), v.done[group[0][0]])
        v.done |= {i: pick for branch, pick in zip(group, picks, strict=True) for i in branch}


HOOKS = ExactHooks(declare=declare)

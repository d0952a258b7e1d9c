"""Random sampling: the baseline that every other method has to beat."""

from dataclasses import replace

from hrcjax.algorithms.interface import Algorithm, Run
from hrcjax.algorithms.parts.evaluation import DECODER, TIGHTEN, TRIALS, evaluate
from hrcjax.algorithms.parts.members import random_members, step_rng
from hrckernels.tables import Batch


def step(run: Run, state: tuple[()]) -> tuple[tuple[()], Batch]:
    members = random_members(run, step_rng(run), run.population)
    return state, evaluate(run, members, members.genomes)[1]


SAMPLING = Algorithm(
    "sampling",
    lambda run: (),
    step,
    parameters=(replace(TRIALS, default=1, published=None), DECODER, replace(TIGHTEN, published=None)),
    summary="Random genomes: a baseline for the other methods.",
)

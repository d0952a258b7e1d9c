import numpy as np

from hrcjax.packing.basis import Basis
from hrcjax.packing.hooks import PackingHooks
from hrcjax.packing.shapes import bit_sets
from hrckernels.rules.same_station import SameStation


def pack(basis: Basis) -> SameStation:
    named, bit, mates = basis.group_bits(basis.problem.same_station)
    needed_by = mates.copy()
    for jobs in map(basis.jobs_of, basis.problem.same_station):
        needed_by[np.ix_(basis.jobs.ancestors[jobs].any(0), np.isin(named, jobs))] = True
    return SameStation(named, bit, bit_sets(mates), bit_sets(needed_by))


HOOKS = PackingHooks(pack)

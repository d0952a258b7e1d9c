from hrcjax.packing.basis import Basis
from hrcjax.packing.hooks import PackingHooks
from hrcjax.packing.shapes import pad
from hrckernels.rules.copies import Copies


def pack(basis: Basis) -> Copies | None:
    crews, most = basis.staffing.crews, basis.problem.most_copies
    if all(crew.copies == 1 for crew in crews):
        return None
    number = {crew: k for k, crew in enumerate(crews)}
    others = [[number.get(crew._replace(copies=copies), 0) for copies in range(most + 1)] for crew in crews]
    return Copies(basis.crew_copies, basis.job_copies, pad(others))


HOOKS = PackingHooks(pack)

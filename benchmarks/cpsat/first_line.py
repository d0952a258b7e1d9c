"""A first line to give as a hint, so that CP-SAT's neighbourhood searches can start at once."""

import hrcjax


def filled_in_order(problem: hrcjax.Problem, times: list[int], cycle: int) -> dict[int, tuple[int, int]]:
    """Each task's station and start, when humans fill one station after the other."""
    placed, station, load = {}, 0, 0
    for i in problem.precedence_order:
        if load + times[i] > cycle:
            station, load = station + 1, 0
        placed[i], load = (station, load), load + times[i]
    return placed

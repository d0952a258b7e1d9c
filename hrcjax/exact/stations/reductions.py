"""Preprocess the tasks for one cycle time. Times are integers, and none is above the cycle time.

`times` has the shape [tasks]. `precedes` is the transitive precedence matrix, with the shape [tasks, tasks].
"""

import numpy as np

# In grains. The subset sums take one bit for each grain of the cycle, so above this they cost more than they save.
_LONGEST_RAISED_CYCLE = 100_000


def raised_times(times: np.ndarray, precedes: np.ndarray, cycle: int) -> np.ndarray:
    """Add to each task the time that its station must leave idle. Every station load that fitted still fits.

    With a cycle time of 10 and the times 8, 3 and 4, nothing fits beside the 8, so it becomes 10. Two tasks can share a
    station only together with all tasks that lie between them in `precedes`.
    """
    if cycle > _LONGEST_RAISED_CYCLE:
        return times
    between = (precedes * times.astype(float)) @ precedes
    may_share = between + between.T + times + times[:, None] <= cycle
    np.fill_diagonal(may_share, False)
    raised = times.copy()
    for i in np.argsort(-times, kind="stable"):
        raised[i] = cycle - _fullest(raised[may_share[i]].tolist(), cycle - int(raised[i]))
    return raised


def _fullest(times: list[int], room: int) -> int:
    """The largest sum of some of the times that fits the room."""
    sums, fitting = 1, (2 << room) - 1  # bit sets
    for time in times:
        sums |= (sums << time) & fitting
        if sums >> room:
            break
    return sums.bit_length() - 1


def stations_from(times: np.ndarray, precedes: np.ndarray, cycle: int) -> np.ndarray:
    """For each task, the fewest stations that hold it and all its successors, on a straight line.

    These are Johnson's (1988) tails. The stations lie end to end on one time axis, and no task spans two stations. A
    task's successors are scheduled on a single machine, each followed by its own tail.
    """
    tails, window = np.zeros_like(times), max(1, cycle)
    for i in np.argsort(precedes.sum(axis=1), kind="stable"):
        followers = np.flatnonzero(precedes[i])
        followers = followers[np.argsort(-tails[followers])]
        tail = (times[followers].cumsum() + tails[followers]).max(initial=0)
        room = -tail % window
        tails[i] = tail if times[i] <= room else tail + room
    return np.maximum(1, -(-(tails + times) // window))


def dominators(times: np.ndarray, precedes: np.ndarray) -> list[list[int]]:
    """For each task, the tasks that dominate it by Jackson's (1956) rule, the shortest first.

    Task a dominates task b if a is at least as long and has all of b's successors. Then b can take a's place at any
    later station. If two tasks are equal in both respects, the one with the lower index dominates.
    """
    followers, index = precedes.sum(axis=1), np.arange(len(times))
    has_followers_of = precedes.astype(float) @ precedes.T == followers
    rank = np.argsort(np.lexsort((-index, followers, times)))
    dominates = has_followers_of & (rank[:, None] > rank) & ~precedes
    return [sorted(np.flatnonzero(column).tolist(), key=rank.__getitem__) for column in dominates.T]


def bin_weights(times: np.ndarray, cycle: int, parts: int) -> tuple[np.ndarray, int]:
    """Weights of the tasks, and the most that a station holds: a dual feasible function of Fekete and Schepers.

    With `parts` 1, a task above half of the cycle time fills a station. With 2, tasks are counted in thirds.
    """
    whole, rest = np.divmod((parts + 1) * times, max(1, cycle))
    return whole * np.where(rest == 0, parts, parts + 1), parts * (parts + 1)

"""Make random changes to a draft at one of its stations. Each function returns whether the change was possible.

A descent repeats `exchange_tasks` while the line improves. The `KICKS` are random changes that are made even if the
line gets worse, so that the next descent starts somewhere new.
"""

from collections import Counter
from collections.abc import Callable
from random import Random

from hrcjax.model.problem import SIDES
from hrcjax.solving.local_search.draft import CrewMember, Draft

FURTHER_TASK = 0.55  # the probability that an exchange continues with one more task
SWAP = 0.7  # the probability that the further task goes where the previous task was, if precedence allows


def exchange_tasks(draft: Draft, station: int, rng: Random) -> bool:
    """Move a task, or change its mode or its position in the order. Perhaps repeat this at the task's new station."""
    vacated = None
    while steps := draft.plans[station].steps:
        task = rng.choice(steps).task
        if not (reach := draft.reach(task)):
            return False
        place = vacated if vacated is not None and vacated in reach and rng.random() < SWAP else rng.choice(reach)
        vacated, station = draft.places[task], draft.station_at(place)
        if not draft.move(task, place, rng):
            return False
        if rng.random() > FURTHER_TASK:
            return True
    return False


def dismiss(draft: Draft, station: int, rng: Random) -> bool:
    """Remove a random operator. A station that loses its last operator is closed."""
    seats = draft.seats(station)
    return bool(seats) and draft.restaff(station, rng.sample(seats, len(seats) - 1), rng)


def close(draft: Draft, station: int, rng: Random) -> bool:
    return draft.restaff(station, [], rng)


def hire(draft: Draft, station: int, rng: Random) -> bool:
    return _add_operator(draft, station, rng.choice(draft.tasks.problem.resources).name, rng)


def replace_operator(draft: Draft, station: int, rng: Random) -> bool:
    """Replace a random operator by any other resource, so that a robot can replace a human in one step."""
    if not (seats := draft.seats(station)):
        return False
    old, side = seats.pop(rng.randrange(len(seats)))
    new = rng.choice(draft.tasks.problem.resources).name
    return new != old and draft.restaff(station, [*seats, (new, side)], rng)


def transfer(draft: Draft, station: int, rng: Random) -> bool:
    """Move an operator here from a random station."""
    seats = draft.seats(other := rng.randrange(len(draft.plans)))
    if not seats:
        return False
    name, _ = seats.pop(rng.randrange(len(seats)))
    return _add_operator(draft, station, name, rng) and draft.restaff(other, seats, rng)


def swap_crews(draft: Draft, station: int, rng: Random) -> bool:
    own, theirs = draft.seats(station), draft.seats(other := rng.randrange(len(draft.plans)))
    return own != theirs and draft.restaff(station, theirs, rng) and draft.restaff(other, own, rng)


def open_station(draft: Draft, station: int, rng: Random) -> bool:
    draft.open(station := station + rng.randint(0, 1))
    return rng.choice((hire, transfer))(draft, station, rng)


def change_copies(draft: Draft, station: int, rng: Random) -> bool:
    before = draft.plans[station].copies
    draft.set_copies(station, rng.randint(1, draft.tasks.problem.most_copies))
    return draft.plans[station].copies != before


def _add_operator(draft: Draft, station: int, name: str, rng: Random) -> bool:
    """Add an operator to the station. If the crew is full, another operator of the same kind leaves."""
    problem, seats = draft.tasks.problem, draft.seats(station)
    new: CrewMember = name, rng.choice(SIDES) if problem.line.layout == "two-sided" else None
    kind = problem.resource_named[name].kind
    most = problem.line.max_operators(kind)
    alike = [seat for seat in seats if (problem.resource_named[seat[0]].kind, seat[1]) == (kind, new[1])]
    if alike and len(alike) >= most:
        seats.remove(rng.choice(alike))
    is_new = Counter([*seats, new]) != Counter(draft.seats(station))
    return most > 0 and is_new and draft.restaff(station, [*seats, new], rng)


Change = Callable[[Draft, int, Random], bool]
KICKS: tuple[Change, ...] = (
    *[exchange_tasks] * 4,
    dismiss,
    close,
    hire,
    replace_operator,
    transfer,
    swap_crews,
    open_station,
    change_copies,
)

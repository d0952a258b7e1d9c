"""Hold a line without times (a draft) while the local search changes it.

A change keeps precedence and gives each task a team that can do it. All other rules are left to the verifier.
"""

from collections.abc import Sequence
from itertools import product, zip_longest
from random import Random
from typing import Literal

from hrcjax.model.hooks import TimetableHooks
from hrcjax.model.problem import Problem, Side
from hrcjax.model.solution import Placement, Solution, Station
from hrcjax.model.timetable import Plan, Step, labelled, plan_of

CrewMember = tuple[str, Side | None]  # an operator's resource, and the side on a two-sided line
Way = tuple[int, tuple[int, ...]]  # a mode, and the operators who do it


class Tasks:
    """Lookup tables by task index, which all drafts of a problem share."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.rank = problem, [problem.rank[task.id] for task in problem.tasks]
        self.before: list[set[int]] = [set() for _ in problem.tasks]
        self.after: list[set[int]] = [set() for _ in problem.tasks]
        for first, second in problem.arcs:
            self.before[second].add(first)
            self.after[first].add(second)
        self.together = [[task] for task in range(len(problem.tasks))]
        for group in problem.groups_at_one_station:
            members = {each for task in group for each in self.together[problem.task_index[task]]}
            in_order = sorted(members, key=self.rank.__getitem__)
            for task in members:
                self.together[task] = in_order
        self._has_gaps = any(rule.gap for rule in TimetableHooks.of(problem.rules))
        self._ways: dict[tuple[int, tuple[str, ...], tuple[Side, ...]], list[Way]] = {}

    def ways(self, task: int, plan: Plan) -> list[Way]:
        """The modes and operators with which the plan's crew can do the task."""
        if (key := (task, plan.operators, plan.sides)) not in self._ways:
            self._ways[key] = self._list_ways(task, plan) if plan.operators else []
        return self._ways[key]

    def order_matters(self, plan: Plan) -> bool:
        return self._has_gaps or (self.problem.line.work == "parallel" and len(plan.operators) > 1)

    def _list_ways(self, index: int, plan: Plan) -> list[Way]:
        task, ways = self.problem.tasks[index], []
        for number, mode in enumerate(task.modes):
            if self.problem.line.work == "single" and len(mode.by) not in (0, len(plan.operators)):
                continue
            for by in product(*([k for k, own in enumerate(plan.operators) if own == name] for name in mode.by)):
                sides = {task.side, *(plan.sides[operator] for operator in by)} - {None} if plan.sides else ()
                if len(sides) <= 1:
                    ways.append((number, by))
        return ways


class Draft:
    """A line whose stations may be empty and whose operators may be idle.

    If a method returns False, the draft is invalid and must be discarded. `was` matches the stations to today's.

    A *place* is a position on the product's route. With 3 stations, the places 0, 1 and 2 are their entry sides. On a U
    line, the places 3, 4 and 5 are the exit sides of the stations 2, 1 and 0.
    """

    def __init__(self, tasks: Tasks, plans: list[Plan], was: list[int | None], places: dict[int, int]) -> None:
        self.tasks, self.plans, self.was, self.places = tasks, plans, was, places
        self.touched: set[int] = set()  # the stations that have changed since `copy`

    @classmethod
    def of(cls, tasks: Tasks, line: Solution) -> "Draft":
        plans = [plan_of(tasks.problem, station) for station in line.stations]
        draft = cls(tasks, [each._replace(steps=tuple(each.steps)) for each in plans], [], {})
        draft.was = [station.was for station in line.stations]
        draft._find_places()
        return draft

    def copy(self) -> "Draft":
        return Draft(self.tasks, self.plans.copy(), self.was.copy(), self.places.copy())

    def station_at(self, place: int) -> int:
        return min(place, 2 * len(self.plans) - 1 - place)

    def seats(self, station: int) -> list[CrewMember]:
        return list(zip_longest(self.plans[station].operators, self.plans[station].sides))

    def reach(self, task: int) -> range:
        """The places that precedence allows for a task, together with the tasks that must share its station."""
        before, after = self._neighbours(self._group(task))
        last = len(self.plans) * (2 if self.tasks.problem.line.layout == "u" else 1) - 1
        first = max((self.places.get(each, 0) for each in before), default=0)
        return range(first, min((self.places.get(each, last) for each in after), default=last) + 1)

    def move(self, task: int, place: int, rng: Random) -> bool:
        """Move a task to a place within its `reach`, with a random mode and position in the station's order."""
        group, target = self._group(task), self.station_at(place)
        ways = [self.tasks.ways(each, self.plans[target]) for each in group]
        if not all(ways):
            return False
        source = self.station_at(self.places[task])
        self._set_steps(source, [step for step in self.plans[source].steps if step.task not in group])
        self.places.update(dict.fromkeys(group, place))
        side: Literal["entry", "exit"] = "entry" if place == target else "exit"
        new = [Step(each, *rng.choice(own), side) for each, own in zip(group, ways, strict=True)]
        self._set_steps(target, self._with_steps(self.plans[target], new, rng))
        return True

    def restaff(self, station: int, seats: Sequence[CrewMember], rng: Random) -> bool:
        """Give the station another crew. Tasks that the new crew cannot do move to other stations."""
        operators, sides = tuple(name for name, _ in seats), tuple(side for _, side in seats if side)
        plan, steps, stranded = self.plans[station]._replace(operators=operators, sides=sides), [], []
        for step in plan.steps:
            if ways := self.tasks.ways(step.task, plan):
                mode, by = rng.choice([way for way in ways if way[0] == step.mode] or ways)
                steps.append(step._replace(mode=mode, by=by))
            else:
                steps.append(step)
                stranded.append(step.task)
        self.plans[station] = plan
        self._set_steps(station, steps)
        return self._evict(station, stranded, rng)

    def set_copies(self, station: int, copies: int) -> None:
        self.plans[station] = self.plans[station]._replace(copies=copies)
        self._set_steps(station, self.plans[station].steps)

    def open(self, station: int) -> None:
        """Insert a station without a crew at this index."""
        self.plans.insert(station, Plan((), ()))
        self.was.insert(station, None)
        self.touched = {each + (each >= station) for each in self.touched} | {station}
        self._find_places()

    def match_anew(self) -> None:
        """Match the stations to today's stations again.

        Between calls the matching is fixed, so moves may be overcounted.
        """
        problem = self.tasks.problem
        ids = ([problem.tasks[step.task].id for step in plan.steps] for plan in self.plans)
        untimed = [Station((), tuple(Placement(task, 0, (), 0, 0) for task in own)) for own in ids]
        was = [station.was for station in labelled(problem, untimed)]
        self.touched |= {station for station, today in enumerate(was) if today != self.was[station]}
        self.was = was

    def _evict(self, station: int, tasks: list[int], rng: Random) -> bool:
        """Move these tasks to other stations. Both orders are tried, because precedence may block a task at first."""
        tasks = tasks[:: rng.choice((1, -1))]
        for task in tasks + tasks[::-1]:
            if self.station_at(self.places[task]) == station:
                places = [each for each in self.reach(task) if self.tasks.ways(task, self.plans[self.station_at(each)])]
                if places:
                    self.move(task, rng.choice(places), rng)
        return all(self.station_at(self.places[task]) != station for task in tasks)

    def _with_steps(self, plan: Plan, new: list[Step], rng: Random) -> list[Step]:
        steps = list(plan.steps)
        if not self.tasks.order_matters(plan):
            return sorted(steps + new, key=lambda step: (step.side == "exit", self.tasks.rank[step.task]))
        before, after = self._neighbours([step.task for step in new])
        first = max((turn + 1 for turn, step in enumerate(steps) if step.task in before), default=0)
        last = min((turn for turn, step in enumerate(steps) if step.task in after), default=len(steps))
        turn = rng.randint(first, max(first, last))
        return steps[:turn] + new + steps[turn:]

    def _set_steps(self, station: int, steps: Sequence[Step]) -> None:
        plan = self.plans[station]
        if plan.copies > 1:
            allowed = max((self.tasks.problem.tasks[step.task].copies for step in steps), default=1)
            plan = plan._replace(copies=min(plan.copies, allowed))
        self.plans[station] = plan._replace(steps=tuple(steps))
        self.touched.add(station)

    def _group(self, task: int) -> list[int]:
        """The task, and the tasks at its station that must share a station with it."""
        station = self.station_at(self.places[task])
        together = (each for each in self.tasks.together[task] if each in self.places)
        return [each for each in together if self.station_at(self.places[each]) == station]

    def _neighbours(self, group: list[int]) -> tuple[set[int], set[int]]:
        """The group's predecessors and successors."""
        if len(group) == 1:
            return self.tasks.before[group[0]], self.tasks.after[group[0]]
        before = {each for task in group for each in self.tasks.before[task]}
        return before - {*group}, {each for task in group for each in self.tasks.after[task]} - {*group}

    def _find_places(self) -> None:
        last = 2 * len(self.plans) - 1
        steps = ((station, step) for station, plan in enumerate(self.plans) for step in plan.steps)
        self.places = {step.task: station if step.side == "entry" else last - station for station, step in steps}

"""Build the dynamic program that tests whether the tasks fit a number of stations at a cycle time.

It follows branch, bound and remember (Sewell and Jacobson 2012). A transition opens a station with a crew, adds a task
to it, or closes it. didppy remembers the states. It drops a state if another has the same tasks left and at least as
much of every resource.
"""

from collections.abc import Sequence

import didppy as dp
import numpy as np

from hrcjax.exact.stations.reductions import bin_weights, dominators, stations_from
from hrcjax.exact.stations.serial import FilledStation, SerialLine

# Bin-packing bounds count halves, thirds, quarters and fifths of a station. Finer parts add little to the sum of times.
_BIN_PARTS = (1, 2, 3, 4)
# Each dominating task adds a test to a transition. The tasks that are closest in time prune the most.
_MOST_DOMINATORS = 12
# In grains. A knapsack ranks by value over weight, so even a task that takes no time has to weigh something.
_LEAST_WEIGHT = 1e-6


class States:
    """The didppy model. `times` has the shape [crews, tasks], and is above `cycle` where a crew cannot do a task.

    The cost is the time that has passed on the line, and the bound is the work left. Their sum is the total work plus
    the idle time so far, so a beam keeps the states with the least idle time.
    """

    def __init__(self, line: SerialLine, times: np.ndarray, cycle: int, stations: int, backwards: bool) -> None:
        self._line, self._times, self._cycle, self._stations, self._backwards = line, times, cycle, stations, backwards
        self._least = times.min(axis=0)
        self._precedes = line.precedes.T if backwards else line.precedes
        self._no_crew = len(times)  # the value of `_crew` while no station is open

        self.model = model = dp.Model()
        self._task_type = model.add_object_type(number=times.shape[1])
        self._crew_type = model.add_object_type(number=len(times) + 1)
        self._left = model.add_set_var(object_type=self._task_type, target=list(range(times.shape[1])))
        self._crew = model.add_element_var(object_type=self._crew_type, target=self._no_crew)
        # The crews that the stock and the budget still allow. It always holds `_no_crew`, so it is never empty.
        self._hirable = model.add_set_var(object_type=self._crew_type, target=list(range(len(times) + 1)))
        self._room = model.add_int_resource_var(target=-1, less_is_better=False)  # nothing fits between stations
        # Jackson's rule: if the station closes with this much room, one of its tasks could be swapped for a dominating
        # task that was skipped. A load that adds the dominating task later is not lost, because another path adds it
        # first.
        self._swap_room = model.add_int_resource_var(target=cycle + 1, less_is_better=False)
        self._unopened = model.add_element_resource_var(
            object_type=model.add_object_type(number=stations + 1), target=stations, less_is_better=False
        )
        self._work = model.add_int_table(self._least.tolist())

        model.add_base_case([self._left.is_empty()])
        model.add_dual_bound(self._work[self._left])
        self._add_closing(self._add_tasks())
        self._add_openings()
        if not line.is_u:
            self._add_deadlines()
        if len(times) > 1 and (line.counts or line.budget):
            self._add_scarcity()

    def loads(self, transitions: Sequence[dp.Transition]) -> list[FilledStation]:
        """The stations that a path of transitions fills, from the line's start."""
        loads: list[FilledStation] = []
        for verb, _, index in (transition.name.partition(" ") for transition in transitions):
            if verb == "open":
                loads.append(FilledStation(int(index), []))
            elif verb == "add":
                loads[-1].tasks.append(int(index))
        return [FilledStation(crew, tasks[::-1]) for crew, tasks in loads[::-1]] if self._backwards else loads

    def _add_tasks(self) -> list[dp.Condition]:
        """Add a transition for each task. Return, for each task, the condition under which it fits now."""
        model, left, room, one_crew = self.model, self._left, self._room, len(self._times) == 1
        free = [self._is_free(i) for i in range(len(self._least))]
        ready = [left.contains(i) & each for i, each in enumerate(free)]
        swaps = dominators(self._least, self._precedes) if one_crew and not self._line.is_u else [[] for _ in ready]
        fits = []
        for i, times in enumerate(self._times.T.tolist()):
            time = times[0] if one_crew else model.add_int_table([*times, 0])[self._crew]
            fits.append(ready[i] & (room >= time))
            conditions = [left.contains(i), free[i], room >= time]
            effects = [(left, left.remove(i)), (room, room - time)]
            if swaps[i]:
                swap_room = self._swap_room
                for other in reversed(swaps[i][:_MOST_DOMINATORS]):
                    if longer_by := int(self._least[other] - self._least[i]):
                        swap_room = ready[other].if_then_else(dp.min(self._swap_room, longer_by), swap_room)
                    else:
                        conditions.append(~ready[other])
                effects.append((self._swap_room, swap_room))
            model.add_transition(dp.Transition(f"add {i}", time + dp.IntExpr.state_cost(), conditions, effects))
        return fits

    def _is_free(self, task: int) -> dp.Condition:
        """Whether all of a task's predecessors are assigned or, on a U line, all of its successors."""
        free = self._left.isdisjoint(self._tasks(self._precedes[:, task]))
        return free | self._left.isdisjoint(self._tasks(self._precedes[task])) if self._line.is_u else free

    def _add_closing(self, fits: Sequence[dp.Condition]) -> None:
        """A station may close only when no further task fits, because it never helps to postpone a task that fits."""
        room, swap_room = self._room, self._swap_room
        conditions = [room >= 0, room < swap_room, *(~fit for fit in fits)]
        for parts in _BIN_PARTS:
            weights, most = bin_weights(self._least, self._cycle, parts)
            conditions.append(self.model.add_int_table(weights.tolist())[self._left] <= self._in_unopened(most))
        effects = [(room, -1), (swap_room, self._cycle + 1), (self._crew, self._no_crew)]
        self.model.add_transition(dp.Transition("close", room + dp.IntExpr.state_cost(), conditions, effects))

    def _add_openings(self) -> None:
        """A transition for each crew, which takes its operators from the stock and its cost from the budget."""
        model, line, hirable = self.model, self._line, self._hirable
        money = model.add_int_resource_var(target=line.budget, less_is_better=False)
        # `hirable` already shows whether a single unit is used, and fewer variables make the states cheaper.
        stock = {name: model.add_int_resource_var(n, less_is_better=False) for name, n in line.counts.items() if n > 1}
        costs, other = model.add_int_table([*(crew.cost for crew in line.crews), 0]), model.add_local_var()
        for k, crew in enumerate(line.crews):
            effects = [(self._crew, k), (self._room, self._cycle), (self._unopened, self._unopened - 1)]
            effects.append((money, money - crew.cost))
            remaining = hirable.filter(other, costs[other] <= money - crew.cost)
            for name in (name for name in crew.operators if name in line.counts):
                users = [j for j, each in enumerate(line.crews) if name in each.operators]
                without = remaining - model.create_set_const(object_type=self._crew_type, value=users)
                if name in stock:
                    effects.append((stock[name], stock[name] - 1))
                remaining = (stock[name] > 1).if_then_else(remaining, without) if name in stock else without
            conditions = [hirable.contains(k), self._room < 0, self._unopened > 0]
            effects.append((hirable, remaining))
            model.add_transition(dp.Transition(f"open {k}", dp.IntExpr.state_cost(), conditions, effects))

    def _add_scarcity(self) -> None:
        """Require that the unopened stations can hold the remaining work, with each task done by the best crew left.

        A fractional knapsack bounds how much of that work the open station can still take.
        """
        model, never = self.model, self._stations * self._cycle + 1
        times = np.vstack([self._times, np.full_like(self._least, self._cycle + 1)]).T
        later = model.add_float_table(np.where(times > self._cycle, never, times).astype(float).tolist())
        task = model.add_local_var()
        values = [later.min(i, self._hirable) for i in range(len(times))]
        weights = [model.add_float_table((row + _LEAST_WEIGHT).tolist())[self._crew] for row in times]
        room = dp.max(self._room, 0) + _LEAST_WEIGHT * len(times)
        work = self._left.sum(task, later.min(task, self._hirable))
        relief = dp.fractional_knapsack(self._left, room, values, weights)
        # Work is a whole number, so half a grain can absorb the floats' rounding.
        model.add_state_constr(work - relief <= self._in_unopened(self._cycle) + 0.5)

    def _add_deadlines(self) -> None:
        """Require that a task fits the open station if it and its successors need more than the unopened stations."""
        needs = stations_from(self._least, self._precedes, self._cycle)
        due = self.model.add_set_table([self._tasks(needs > count) for count in range(self._stations + 1)])
        self.model.add_state_constr(self._work[self._left & due[self._unopened]] <= dp.max(self._room, 0))

    def _in_unopened(self, each: int) -> dp.IntExpr:
        """`each` multiplied by the number of unopened stations. didppy cannot cast an element to a number."""
        return self.model.add_int_table([count * each for count in range(self._stations + 1)])[self._unopened]

    def _tasks(self, members: np.ndarray) -> dp.SetConst:
        return self.model.create_set_const(object_type=self._task_type, value=np.flatnonzero(members).tolist())

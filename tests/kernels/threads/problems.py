"""Some rules exclude each other, but these four problems have all the rules of the kernels between them."""

from tests.problems import random_problem

_SEEDS_AND_RULES = {
    "parallel": (1, {"parallel", "joint", "copies", "tools", "alternatives", "same_station", "power"}),
    "u": (1, {"single", "u", "machines", "task_stations", "different_stations", "budget", "types"}),
    "single": (0, {"single", "share", "back", "distinct_neighbours", "power"}),
    "sides": (0, {"two_sides", "drift", "max_moves", "max_strain"}),
}
WITH_EVERY_RULE = {name: random_problem(seed, 10, rules) for name, (seed, rules) in _SEEDS_AND_RULES.items()}

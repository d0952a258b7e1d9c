"""Read benchmark files that are made of sections under tags such as `<task times>`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

from hrcjax.errors import InputError
from hrcjax.formats.benchmarks import HUMAN, Sections, Team, TextLine, lines_of, numbered_tasks, split_line
from hrcjax.formats.hooks import FormatHooks
from hrcjax.model.faults import refuse, shown
from hrcjax.model.problem import MAX_TASKS, Line, Problem, Resource
from hrcjax.model.validate import size_faults

_STATIONS = ("number of stations", "mated-station number", "number of mated-station")
_ROBOT_KEYS = {"number of robots": "count", "limit of the robots": "count", "cost of the robots": "cost"}
_NEEDED = ("number of tasks", "task times", "precedence relations", "end")
_OPTIONAL = (*_STATIONS, "cycle time", "type of the robots", *_ROBOT_KEYS)
_IGNORED = ("order strength", "upper bound", "lower bound", "robot flexibility", "collaboration flexibility")


def read_tagged(text: str, rules: Sequence[FormatHooks]) -> Problem:
    sections = _sections(text, [tag for rule in rules for tag in rule.tags])
    count, kinds = _only_line(sections, "number of tasks").whole(), 0
    if "type of the robots" in sections:
        kinds = _only_line(sections, "type of the robots").whole()
    refuse(size_faults(count, kinds))
    robots = _robots(sections, kinds)
    rows = sections["task times"]
    if not rows or len(rows) != count:
        raise InputError(f"<number of tasks> is {count}, but <task times> has {len(rows)} tasks.")

    teams: list[Team] = [(robot.name,) for robot in robots]
    work: Literal["parallel", "sequential", "single"] = "single"
    resources = robots
    if not robots or len(rows[0].words) - 1 != kinds:
        resources = [HUMAN, *robots]
        teams = [(HUMAN.name,), *teams, *((HUMAN.name, *team) for team in teams)]
        if robots:
            work = "parallel" if "number of robots" in sections else "sequential"
    tasks = numbered_tasks(teams, _sorted_by_number(rows, len(teams), "task"), sections["precedence relations"])
    cycle_time = _only_line(sections, "cycle time").numbers(1)[0] if "cycle time" in sections else None
    problem = Problem(Line(_stations(sections), cycle_time, work=work), tuple(resources), tasks)
    for rule in rules:
        if not sections.keys().isdisjoint(rule.tags):
            problem = rule.read_tags(problem, sections)
    return problem


def _sections(text: str, tags_of_rules: Sequence[str]) -> Sections:
    sections: Sections = {}
    faults, tag = [], ""
    for number, line in lines_of(text):
        if not line.startswith("<"):
            sections[tag].append(split_line(number, line))
            if tag == "task times" and len(sections[tag]) > MAX_TASKS:
                raise InputError(f"<task times> is past the limit of {MAX_TASKS:,} tasks.")
            continue
        tag = " ".join(line.strip("<>").lower().split())
        if tag not in (*_NEEDED, *_OPTIONAL, *_IGNORED, *tags_of_rules):
            if "end" in sections:
                tag = "end"  # what follows is a note
                continue
            faults.append(f"line {number}: the tag {shown(line)} is not supported, and may change the problem.")
        elif tag in sections:
            faults.append(f"line {number}: the tag <{tag}> is there twice.")
        sections[tag] = []
    refuse(faults)
    refuse(f"The tag <{tag}> is missing. The file may be cut off." for tag in _NEEDED if tag not in sections)
    return sections


def _only_line(sections: Sections, tag: str) -> TextLine:
    if len(sections[tag]) != 1:
        raise InputError(f"<{tag}> must be followed by one number, not by {len(sections[tag])} lines.")
    return sections[tag][0]


def _stations(sections: Sections) -> int | None:
    stated = {tag: _only_line(sections, tag).whole() for tag in _STATIONS if tag in sections}
    if len(set(stated.values())) > 1:
        raise InputError(f"{' and '.join(f'<{tag}>' for tag in stated)} give different numbers of stations.")
    return next(iter(stated.values()), None)


def _sorted_by_number(rows: Sequence[TextLine], width: int, noun: str) -> list[list[float]]:
    """Sort rows that start with the numbers 1 to n, and return the `width` values after each number."""
    values: dict[float, list[float]] = {}
    for row in rows:
        number, *rest = row.numbers(width + 1)
        if number in values or not isinstance(number, int) or not 1 <= number <= len(rows):
            raise row.fault(f"{noun} {number} is there twice, or is not one of 1 to {len(rows)}.")
        values[number] = rest
    return [values[number] for number in sorted(values)]


def _robots(sections: Sections, kinds: int) -> list[Resource]:
    robots = [Resource(f"robot{number}", "robot") for number in range(1, kinds + 1)]
    for tag, key in _ROBOT_KEYS.items():
        if (rows := sections.get(tag)) is None:
            continue
        if len(rows) != kinds:
            raise InputError(f"<type of the robots> is {kinds}, but <{tag}> has {len(rows)} lines.")
        is_numbered = any(len(row.words) > 1 for row in rows)
        values = _sorted_by_number(rows, 1, "robot") if is_numbered else [row.numbers(1) for row in rows]
        changes: list[dict[str, Any]] = [{key: value} for [value] in values]
        robots = [replace(robot, **change) for robot, change in zip(robots, changes, strict=True)]
    return robots

"""What the workbook tells the person who fills it in."""

from hrcjax.formats.rules import RULES
from hrcjax.formats.rules.rule import Setting

SETTINGS = {
    "name": Setting("", "The title of reports."),
    "description": Setting("", "Notes and credits."),
    "stations": Setting("whole", "Most stations allowed. Give this, cycle_time, or both."),
    "cycle_time": Setting("time", "Longest cycle allowed (takt), in the unit of the task times."),
    "layout": Setting(
        "layout", "straight; u, which needs sequential or single work; or two-sided, which needs parallel work."
    ),
    "work": Setting(
        "work",
        "parallel: a station's operators work at once. sequential: one task at a time. single: one team does all.",
    ),
    "max_humans": Setting("whole", "Most humans at a station, 0 to 4. More than 1 needs parallel work."),
    "max_robots": Setting("whole", "Most robots at a station, 0 to 4. More than 1 needs parallel work."),
    "budget": Setting("number", "Cap on the summed cost of all operators. Blank: none."),
    "carbon_factor": Setting("number", "Carbon for each unit of energy."),
    "time_unit": Setting("", "s, min or h."),
    "format": Setting("", "The version of this workbook's layout. Leave it as it is."),
    **{key: setting for rule in RULES for key, setting in rule.settings.items()},
}

_GUIDE = {
    "": ["Fill in Tasks, Line and Resources. The other sheets may stay empty. Then run: hrcjax solve FILE.xlsx"],
    "Tasks": [
        "One row for each task, in any order. The id is any text, and the name is optional.",
        "Give the time that a human, a robot, or both together need. A blank means: cannot be done this way.",
        "For another robot type, add it to Resources, and add the columns robot:NAME and both:NAME here.",
        "predecessors: the ids of the tasks that must end first, with semicolons between them: 3; 4",
    ],
    "Line": ["The rules for the whole line. Flags such as --cycle-time override them."],
    "Resources": [
        "The types of human and robot. count is the units on the whole line; blank is unlimited.",
        "cost is for one unit. power is drawn while it works, and idle_power while it waits.",
    ],
    "Rules": ["One row for each rule, with semicolons between its members."],
    "Modes": [
        "More ways to do a task, after those in Tasks. A way with a setup, tools or its own strain goes here.",
        "by: a resource, or a human and a robot: human; robot. With by blank and time 0, the task is a dummy.",
    ],
}
_ANY_SHEET = 'Text in double quotes is read as a JSON string. Write an id that holds a semicolon so: "a;b"'


def guide_rows() -> list[tuple[str, str]]:
    """Each sheet is named beside the first of its lines."""
    sheets: dict[str, list[str]] = {}
    for guide in (_GUIDE, *(rule.guide for rule in RULES), {"Any sheet": [_ANY_SHEET]}):
        for title, lines in guide.items():
            sheets.setdefault(title, []).extend(lines)
    return [("" if i else title, line) for title, lines in sheets.items() for i, line in enumerate(lines)]

"""Tasks that must not share a station, in the workbook and in a task table."""

from hrcjax.formats.tables.hooks import task_group_hooks

_HEADERS = """different stations, different station, different station from, not with, apart from, separate from,
    not same station as, incompatible with, incompatible tasks, nicht mit"""
HOOKS = task_group_hooks("different_stations", _HEADERS, "Other station than", "no two of these tasks share a station.")

"""Tasks that must share a station, in the workbook and in a task table."""

from hrcjax.formats.tables.hooks import task_group_hooks

_HEADERS = "same station, same station as, together with, must be with, gleiche station, meme poste"
HOOKS = task_group_hooks("same_station", _HEADERS, "Same station as", "these tasks share a station.")

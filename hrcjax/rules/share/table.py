"""The setting `share` on the workbook's sheet Line."""

from hrcjax.formats.tables.hooks import Setting, TableHooks

_MEANING = "Time that a station with only a robot may take from each neighbour. Needs single work."
HOOKS = TableHooks(settings={"share": Setting("time", _MEANING)})

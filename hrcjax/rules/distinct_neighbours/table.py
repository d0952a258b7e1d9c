"""The setting `distinct_neighbours` on the workbook's sheet Line."""

from hrcjax.formats.tables.hooks import Setting, TableHooks

_MEANING = "yes: neighbouring stations differ in kind of crew. Needs single work."
HOOKS = TableHooks(settings={"distinct_neighbours": Setting("truth", _MEANING)})

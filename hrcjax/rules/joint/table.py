"""Joint tasks on the sheet Rules."""

from hrcjax.formats.tables.hooks import GroupRows, TableHooks, pairs

HOOKS = TableHooks(
    guide={"Rules": ["joint: two tasks start together at one station, one by a human and one by a robot."]},
    groups=[GroupRows("joint", lambda book, ids, rows: pairs("joint", rows, ids.parse_list))],
)

from hrcjax.formats.rules.rule import Groups, Rule, pairs

RULE = Rule(
    guide={"Rules": ["joint: two tasks start together at one station, one by a human and one by a robot."]},
    groups=Groups("joint", lambda book, ids, records: pairs("joint", records, ids.listed)),
)

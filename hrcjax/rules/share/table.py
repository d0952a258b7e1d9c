from hrcjax.formats.rules.rule import Rule, Setting

_MEANING = "Time that a station with only a robot may take from each neighbour. Needs single work."
RULE = Rule(settings={"share": Setting("time", _MEANING)})

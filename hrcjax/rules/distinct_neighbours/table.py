from hrcjax.formats.rules.rule import Rule, Setting

_MEANING = "yes: neighbouring stations differ in kind of crew. Needs single work."
RULE = Rule(settings={"distinct_neighbours": Setting("truth", _MEANING)})

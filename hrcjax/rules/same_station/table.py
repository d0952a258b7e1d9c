from hrcjax.formats.rules.rule import Groups, Rule

RULE = Rule({"Rules": ["same_station: these tasks share a station."]}, groups=Groups("same_station"))

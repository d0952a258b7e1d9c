from hrcjax.formats.rules.rule import Groups, Rule

RULE = Rule({"Rules": ["different_stations: no two of them do."]}, groups=Groups("different_stations"))

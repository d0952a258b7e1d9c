from hrcjax.formats.rules.rule import Column, Rule

RULE = Rule(
    guide={"Tasks": ["allowed stations: where the task may be done, counted from 1, such as 1; 3-5. Blank: anywhere."]},
    columns=[Column("allowed stations", lambda problem, task: "; ".join(map(str, task.stations)))],
)

"""A line of four tasks, and parts of tables that describe it."""

LINE = {"A": (set(), {"human": 4}), "B": ({"A"}, {"human": 5}), "C": ({"A"}, {"human": 7})}
LINE["D"] = {"B", "C"}, {"human": 3}
UNLINKED = "Task,Time\nA,4\nB,5\nC,7\nD,3\n"
BODY = "A;4;\nB;5;A\nC;7;A\nD;3;B,C\n"
TABLE = f"Task;Time;After\n{BODY}"
SQUARE = "0,1,1,0\n0,0,0,1\n0,0,0,1\n0,0,0,0\n"

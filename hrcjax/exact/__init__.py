"""Model a problem as a mixed-integer program, and solve it with Gurobi, CP-SAT or HiGHS."""

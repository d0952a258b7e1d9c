"""Alternative subassemblies: exactly one branch of each group of tasks is done."""

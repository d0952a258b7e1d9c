"""Improve a line by local search in plain Python, without compiling. It breaks ties, and repairs today's line."""

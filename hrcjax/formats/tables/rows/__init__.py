"""Stage 4: find the rows that are tasks, and index them by id."""

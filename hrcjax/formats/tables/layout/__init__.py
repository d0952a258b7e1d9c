"""Stage 2: find the sheet with the task table, and its header."""

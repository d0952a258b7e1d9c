"""Stage 5: parse the cells into times and other values."""

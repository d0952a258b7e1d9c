"""Rebalancing: where each task is done today, and how many tasks a new line moves."""

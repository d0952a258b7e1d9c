"""Strain: a score for the physical load on each human, with a limit and an objective."""

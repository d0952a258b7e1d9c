"""Strain: the ergonomic points that each human bears, with a limit and an objective."""

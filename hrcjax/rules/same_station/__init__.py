"""Positive zoning: the tasks of a group share one station."""

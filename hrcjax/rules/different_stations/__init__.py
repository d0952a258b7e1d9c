"""Negative zoning: no two tasks of a group share a station."""

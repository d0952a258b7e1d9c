"""Machines: a limit on the kinds of machine at one station."""

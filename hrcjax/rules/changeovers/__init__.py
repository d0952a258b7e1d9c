"""Changeovers: sequence-dependent setup times between the tasks of a station."""

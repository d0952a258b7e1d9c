"""Parallel stations: a station is built several times, and the copies take the pieces in turn."""

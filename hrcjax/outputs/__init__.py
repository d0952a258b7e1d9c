"""Protect users' files: decide which existing file an output may replace."""

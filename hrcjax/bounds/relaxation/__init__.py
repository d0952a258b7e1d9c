"""Test necessary conditions for a line. If a cycle time and a number of stations fail one, no such line exists."""

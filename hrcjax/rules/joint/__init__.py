"""Joint tasks: a human and a robot start two tasks at the same moment at one station."""

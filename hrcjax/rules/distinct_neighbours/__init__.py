"""Neighbouring stations must differ in their kind of crew: human, robot, or both."""

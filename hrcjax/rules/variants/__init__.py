"""Mixed-model lines: several product variants share the line, each with its own task times."""

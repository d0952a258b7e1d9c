"""Break ties between lines that are equally good by the default objective."""

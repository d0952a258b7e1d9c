"""Stage 3: give each column its role, such as id, human time or predecessors."""

"""Robot tools: a limited stock, a limit for each station, and tools that cannot share one."""

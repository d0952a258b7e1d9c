"""Assignment restrictions: a task may be done only at the stations that it lists."""

"""Cross-station work: a station with only a robot may take time from its neighbours."""

"""Run many solves: the batch of a study, locally or on a cluster, and the sweep over numbers of cobots."""

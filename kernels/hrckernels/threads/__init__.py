"""Turn JAX code for one member of a population into one GPU kernel, with a thread for each member."""

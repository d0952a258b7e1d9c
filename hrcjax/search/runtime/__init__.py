"""Manage what a process keeps between runs: devices, JAX's settings, compiled code and signal handlers."""

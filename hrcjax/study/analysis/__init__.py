"""Analyse a folder of runs: quality indicators, significance tests, tables and charts."""

"""The station prover: prove optima of lines with serial work, by a search that fills one station at a time."""

from hrcjax.exact.stations.coverage import covers
from hrcjax.exact.stations.prove import ProofProgress, prove_by_stations

__all__ = ["ProofProgress", "covers", "prove_by_stations"]

"""The station prover: prove optima by a search that fills one station at a time.

It needs serial work, which means that a station does only one task at a time.
"""

from hrcjax.exact.stations.coverage import covers
from hrcjax.exact.stations.prove import ProofProgress, prove_by_stations

__all__ = ["ProofProgress", "covers", "prove_by_stations"]

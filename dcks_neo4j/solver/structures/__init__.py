"""The data structures that the search, the bounds and the proofs share."""

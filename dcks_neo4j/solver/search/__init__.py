"""Local search and recombination over connected sets."""

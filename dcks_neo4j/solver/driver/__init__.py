"""Decides what a search runs, in what order, and for how long."""

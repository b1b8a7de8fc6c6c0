"""What the solver maximises, and where in a graph the tight groups are."""

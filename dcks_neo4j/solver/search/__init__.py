"""One search for k nodes: its state and its budget, and the local search that improves it."""

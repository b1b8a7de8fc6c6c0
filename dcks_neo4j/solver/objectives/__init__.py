"""The edge weights that a search maximises: plain, discounted for hubs, or local to some nodes."""

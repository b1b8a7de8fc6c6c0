"""A generated payments graph with fraud rings hidden in it, and the tour that finds them."""

"""The data that the other parts exchange: graphs, groups and findings. It imports none of them."""

"""Upper bounds on the weight of any k nodes of one component, connected or not."""

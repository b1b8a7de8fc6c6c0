"""Groups that are dense for a short while: their members and their window, found together."""

"""Reading a projection from a database."""

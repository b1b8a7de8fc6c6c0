"""Storing an answer as a label, and taking it away again."""

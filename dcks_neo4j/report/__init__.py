"""Showing findings: in the terminal, as JSON, as CSV and as a page."""

"""Projection, write-back and a throwaway server. Nothing here knows of algorithms."""

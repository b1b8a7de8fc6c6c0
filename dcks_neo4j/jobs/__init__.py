"""Named searches from a TOML file: run once, on a schedule, or on request."""

"""From files, tables and Python objects to a `Graph`, and the rules that databases share."""

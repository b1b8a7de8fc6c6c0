"""`dcks plugin install`: adds the procedures to a Neo4j server on this machine."""

"""The search for dense subgraphs. Nothing here knows of Neo4j."""

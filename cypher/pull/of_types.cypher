MATCH (a)-[r{{types}}]->(b)

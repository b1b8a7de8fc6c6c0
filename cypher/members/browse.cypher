// The members, and the relationships between them.
{{members}}
OPTIONAL MATCH (a)-[r{{types}}]->(b) WHERE b IN members
RETURN a, r, b

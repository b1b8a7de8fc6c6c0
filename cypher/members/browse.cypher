// The members, and the relationships between them.
{{members}}
OPTIONAL MATCH (a)-[r{{types}}]->(b) WHERE b IN members{{when}}
RETURN a, r, b

// For people to paste into Neo4j Browser.
MATCH (n{{labels}}) WHERE {{identity}} IN [{{values}}]
WITH collect(n) AS members
UNWIND members AS a
OPTIONAL MATCH (a)-[r{{types}}]->(b) WHERE b IN members
RETURN a, r, b

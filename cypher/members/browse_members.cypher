// The start of a query for people to paste into Neo4j Browser.
MATCH (n{{labels}}) WHERE {{identity}} IN [{{values}}]
WITH collect(n) AS members
UNWIND members AS a

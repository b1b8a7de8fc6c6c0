// For one label or none. Each part is answered by the count store, without a scan.
CALL () { MATCH (n{{label}}) RETURN count(n) AS nodes }
CALL () { MATCH ({{label}})-[r{{types}}]->() RETURN count(r) AS leaving }
CALL () { MATCH ()-[r{{types}}]->({{label}}) RETURN count(r) AS arriving }
RETURN nodes, leaving, arriving

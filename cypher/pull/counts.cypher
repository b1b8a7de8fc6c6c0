// Counts the nodes with one label, or all nodes, and the relationships that leave and arrive at
// them. Neo4j's count store answers each part without a scan.
CALL () { MATCH (n{{label}}) RETURN count(n) AS nodes }
CALL () { MATCH ({{label}})-[r{{types}}]->() RETURN count(r) AS leaving }
CALL () { MATCH ()-[r{{types}}]->({{label}}) RETURN count(r) AS arriving }
RETURN nodes, leaving, arriving

// Each row is a member and its group node.
UNWIND $rows AS row
MATCH (member) WHERE elementId(member) = row[0]
MATCH (g) WHERE elementId(g) = row[1]
CREATE (member)-[:IN_GROUP]->(g)

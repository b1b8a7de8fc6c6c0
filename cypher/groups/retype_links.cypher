// A relationship cannot change its type, so each is replaced by a copy that has the new one.
UNWIND $rows AS id
MATCH (member)-[old]->(g) WHERE elementId(old) = id
CREATE (member)-[link:{{type}}]->(g)
SET link = properties(old)
SET link.dcksLeftAt = CASE WHEN $left THEN datetime.transaction() END
DELETE old
